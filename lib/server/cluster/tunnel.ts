// Reliable streams between nodes, over Redis's pub/sub, which can lose a frame.
import { randomUUID } from 'node:crypto'
import * as z from 'zod'
import { parseJson } from '@/lib/protocol/json'

const KiB = 1024
const MiB = 1024 * KiB
const CHUNK_BYTES = 256 * KiB
/** Redis drops a subscriber that falls far behind, so no more than this is sent ahead. */
const WINDOW_BYTES = 2 * MiB
/** Past this, the other node is too slow for the room, and its peers must come back afresh. */
const MOST_BACKLOG_BYTES = 128 * MiB

/** A frame is this header as a line of JSON, and then a chunk of a message. */
const FrameHeader = z.object({
  /** The tunnel's id. */
  wire: z.string(),
  kind: z.enum(['piece', 'last piece', 'receipt', 'cut']),
  /** Where in the tunnel's bytes the chunk starts, or how many bytes a receipt acknowledges. */
  at: z.int(),
  /** On the first frame, from the node that has peers for the other's room. */
  dial: z.object({ node: z.string(), serviceId: z.string() }).optional(),
})
type FrameHeader = z.infer<typeof FrameHeader>

export interface TunnelListener {
  onMessage(message: unknown): void
  /** The last messages in either direction may have been lost. */
  onClose(): void
}

interface TunnelOptions {
  id: string
  /** The node at the other end. */
  node: string
  dial?: FrameHeader['dial']
  publish(header: FrameHeader, chunk?: Buffer): void
  onDestroyed(): void
}

/** Carries one room's messages between two nodes: whole and in order, or it closes. */
export class Tunnel {
  listener?: TunnelListener
  /** Bytes that wait for the other node to catch up. */
  backlog = 0
  private isClosed = false
  private readonly waiting: { chunk: Buffer; isLast: boolean }[] = []
  private sent = 0
  private acknowledged = 0
  private chunks: Buffer[] = []
  private received = 0
  private lastAcknowledged = 0

  constructor(private readonly options: TunnelOptions) {}

  get node(): string {
    return this.options.node
  }

  send(message: object): void {
    if (this.isClosed) return
    if (this.backlog > MOST_BACKLOG_BYTES) return this.close()
    const bytes = Buffer.from(JSON.stringify(message))
    for (let at = 0; at < bytes.length; at += CHUNK_BYTES) {
      const end = at + CHUNK_BYTES
      this.waiting.push({ chunk: bytes.subarray(at, end), isLast: end >= bytes.length })
    }
    this.backlog += bytes.length
    this.flush()
  }

  receive({ kind, at }: FrameHeader, chunk: Buffer): void {
    if (this.isClosed) return
    if (kind === 'cut') return this.destroy()
    if (kind === 'receipt') {
      this.acknowledged = at
      return this.flush()
    }
    if (at !== this.received) return this.close()

    this.chunks.push(chunk)
    this.received += chunk.length
    if (this.received - this.lastAcknowledged >= CHUNK_BYTES) {
      this.lastAcknowledged = this.received
      this.options.publish({ wire: this.options.id, kind: 'receipt', at: this.received })
    }
    if (kind === 'piece') return
    const message = Buffer.concat(this.chunks)
    this.chunks = []
    this.listener?.onMessage(parseJson(String(message)))
  }

  /** Ends the tunnel, and tells the other node. */
  close(): void {
    if (!this.isClosed) this.options.publish({ wire: this.options.id, kind: 'cut', at: this.sent })
    this.destroy()
  }

  /** Ends the tunnel silently, when the other node knows already or is gone. */
  destroy(): void {
    if (this.isClosed) return
    this.isClosed = true
    this.waiting.length = 0
    this.options.onDestroyed()
    this.listener?.onClose()
  }

  private flush(): void {
    while (this.sent - this.acknowledged < WINDOW_BYTES) {
      const next = this.waiting.shift()
      if (!next) return
      const { id, dial } = this.options
      const kind = next.isLast ? 'last piece' : 'piece'
      const at = this.sent
      this.options.publish({ wire: id, kind, at, dial: at === 0 ? dial : undefined }, next.chunk)
      this.sent += next.chunk.length
      this.backlog -= next.chunk.length
    }
  }
}

const NO_BYTES = Buffer.alloc(0)

interface MultiplexerOptions {
  /** Resolves to whether the node was listening. */
  publish(node: string, frame: Buffer): Promise<boolean>
  /** Another node has peers for a room that it takes to be ours. */
  onConnection(tunnel: Tunnel, serviceId: string): void
  onError(error: unknown): void
}

/** A node's tunnels, which all share its one pub/sub channel. */
export class TunnelMultiplexer {
  private readonly tunnels = new Map<string, Tunnel>()

  constructor(private readonly options: MultiplexerOptions) {}

  /** The nodes at their other ends. */
  get nodes(): string[] {
    return [...new Set([...this.tunnels.values()].map(({ node }) => node))]
  }

  connect(node: string, dial: FrameHeader['dial']): Tunnel {
    return this.create(randomUUID(), node, dial)
  }

  receive(frame: Buffer): void {
    const lineEnd = frame.indexOf('\n')
    const header = FrameHeader.parse(parseJson(frame.toString('utf8', 0, lineEnd)))
    if (header.dial) {
      this.options.onConnection(this.create(header.wire, header.dial.node), header.dial.serviceId)
    }
    // A frame for no tunnel was sent before our close arrived.
    const tunnel = this.tunnels.get(header.wire)
    try {
      tunnel?.receive(header, frame.subarray(lineEnd + 1))
    } catch (error) {
      this.options.onError(error)
      tunnel?.close()
    }
  }

  destroyAllTo(dead: string[]): void {
    for (const tunnel of this.tunnels.values()) if (dead.includes(tunnel.node)) tunnel.destroy()
  }

  closeAll(): void {
    for (const tunnel of this.tunnels.values()) tunnel.close()
  }

  private create(id: string, node: string, dial?: FrameHeader['dial']): Tunnel {
    const publish = (header: FrameHeader, chunk: Buffer = NO_BYTES): void => {
      const frame = Buffer.concat([Buffer.from(`${JSON.stringify(header)}\n`), chunk])
      this.options.publish(node, frame).then(
        (wasReceived) => wasReceived || tunnel.destroy(),
        () => tunnel.close(),
      )
    }
    const tunnel: Tunnel = new Tunnel({
      id,
      node,
      dial,
      publish,
      onDestroyed: () => this.tunnels.delete(id),
    })
    this.tunnels.set(id, tunnel)
    return tunnel
  }
}
