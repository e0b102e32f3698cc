import { deserialize, serialize } from 'node:v8'
import type { Scene, Show } from '@/lib/protocol/show-file'
import { giveWay } from '@/lib/server/slices'
import { bytesOf, type ByteChunks } from './channel'

/** Unpacking this much takes about a millisecond. */
const PIECE_BYTES = 64 * 1024
const MOST_SCENES_A_PIECE = 256

/** The show without its scenes, and then the scenes, a few at a time. */
export function pack({ scenes, ...head }: Show): ByteChunks[] {
  const runs: Scene[][] = []
  for (let at = 0; at < scenes.length; at += MOST_SCENES_A_PIECE) {
    runs.push(scenes.slice(at, at + MOST_SCENES_A_PIECE))
  }
  return [serialize(head), ...runs.flatMap(piecesOf)].map((piece) => [piece])
}

function piecesOf(scenes: Scene[]): Buffer[] {
  const whole = serialize(scenes)
  if (whole.length <= PIECE_BYTES || scenes.length === 1) return [whole]
  const half = scenes.length >> 1
  return [scenes.slice(0, half), scenes.slice(half)].flatMap(piecesOf)
}

/** A checked show that stays as bytes until it is wanted, as few of a folder's shows ever are. */
export class PackedShow {
  private readonly unpacked: unknown[] = []
  private whole: Show | undefined

  constructor(private readonly pieces: ByteChunks[]) {}

  get isInUse(): boolean {
    return this.whole !== undefined
  }

  get show(): Show {
    while (this.unpackPiece());
    return (this.whole ??= this.assemble())
  }

  /** Does the work of `show` ahead of time, and lets votes in between the pieces. */
  async prepare(): Promise<void> {
    while (this.unpackPiece()) await giveWay()
    this.whole ??= this.assemble()
  }

  private unpackPiece(): boolean {
    const piece = this.pieces.shift()
    if (piece) this.unpacked.push(deserialize(bytesOf(piece)))
    return piece !== undefined
  }

  private assemble(): Show {
    const [head, ...runs] = this.unpacked as [Omit<Show, 'scenes'>, ...Scene[][]]
    return { ...head, scenes: runs.flat() as Show['scenes'] }
  }
}
