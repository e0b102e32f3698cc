import * as z from 'zod'
import { parseJson } from '@/lib/protocol/json'

const KiB = 1024
const MiB = 1024 * KiB
const PIECE_BYTES = 256 * KiB
/** Redis drops a subscriber that falls far behind, so no more than this is sent ahead. */
const WINDOW_BYTES = 2 * MiB
/** Past this, the other node is too slow for the room, and its peers must come back afresh. */
const MOST_BACKLOG_BYTES = 128 * MiB

/** A parcel is this as a line of JSON, and then a piece of a letter. */
export const Label = z.object({
  wire: z.string(),
  kind: z.enum(['piece', 'last piece', 'receipt', 'cut']),
  /** Where in the wire's bytes the piece starts, or how many a receipt is for. */
  at: z.int(),
  /** On the first parcel, from the node that wants a seat in the other's room. */
  dial: z.object({ node: z.string(), serviceId: z.string() }).optional(),
})
export type Label = z.infer<typeof Label>

/** Who is at this node's end of a wire. */
export interface WireEnd {
  heard(letter: unknown): void
  /** Nothing more comes or goes, and the last of either may be lost. */
  wasCut(): void
}

export interface WireOptions {
  id: string
  /** The node at the other end. */
  node: string
  dial?: Label['dial']
  post(label: Label, piece?: Buffer): void
  onCut(): void
}

/** Carries one room's letters between two nodes: whole and in order, or it is cut. */
export class Wire {
  end?: WireEnd
  /** Bytes that wait for the other node to catch up. */
  backlog = 0
  private isCut = false
  private readonly waiting: { piece: Buffer; isLast: boolean }[] = []
  private sent = 0
  private receipted = 0
  private pieces: Buffer[] = []
  private received = 0
  private lastReceipt = 0

  constructor(private readonly options: WireOptions) {}

  get node(): string {
    return this.options.node
  }

  send(letter: object): void {
    if (this.isCut) return
    if (this.backlog > MOST_BACKLOG_BYTES) return this.cut()
    const bytes = Buffer.from(JSON.stringify(letter))
    for (let at = 0; at < bytes.length; at += PIECE_BYTES) {
      const end = at + PIECE_BYTES
      this.waiting.push({ piece: bytes.subarray(at, end), isLast: end >= bytes.length })
    }
    this.backlog += bytes.length
    this.pump()
  }

  take({ kind, at }: Label, piece: Buffer): void {
    if (this.isCut) return
    if (kind === 'cut') return this.drop()
    if (kind === 'receipt') {
      this.receipted = at
      return this.pump()
    }
    if (at !== this.received) return this.cut()

    this.pieces.push(piece)
    this.received += piece.length
    if (this.received - this.lastReceipt >= PIECE_BYTES) {
      this.lastReceipt = this.received
      this.options.post({ wire: this.options.id, kind: 'receipt', at: this.received })
    }
    if (kind === 'piece') return
    const letter = Buffer.concat(this.pieces)
    this.pieces = []
    this.end?.heard(parseJson(String(letter)))
  }

  /** Ends it, and tells the other node. */
  cut(): void {
    if (!this.isCut) this.options.post({ wire: this.options.id, kind: 'cut', at: this.sent })
    this.drop()
  }

  /** Ends it, when the other node knows already or is gone. */
  drop(): void {
    if (this.isCut) return
    this.isCut = true
    this.waiting.length = 0
    this.options.onCut()
    this.end?.wasCut()
  }

  private pump(): void {
    while (this.sent - this.receipted < WINDOW_BYTES) {
      const next = this.waiting.shift()
      if (!next) return
      const { id: wire, dial } = this.options
      const kind = next.isLast ? 'last piece' : 'piece'
      const at = this.sent
      this.options.post({ wire, kind, at, dial: at === 0 ? dial : undefined }, next.piece)
      this.sent += next.piece.length
      this.backlog -= next.piece.length
    }
  }
}
