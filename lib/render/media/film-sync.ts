import { MathUtils } from 'three'
import type { ShownMedia } from '@/lib/protocol/media-cue'
import { filmPosition } from '@/lib/twin/media'
import { nearestTurn } from '@/lib/twin/tween'

type FilmPlayer = Pick<
  HTMLVideoElement,
  | 'currentTime'
  | 'duration'
  | 'ended'
  | 'loop'
  | 'pause'
  | 'paused'
  | 'play'
  | 'playbackRate'
  | 'readyState'
  | 'seeking'
>

/** How far off the clock a film is, in seconds, when each thing is done about it. */
const DRIFT = {
  /** Its speed is changed. */
  nudge: 0.08,
  /** Its speed is put back. */
  settled: 0.02,
  seekAtCue: 0.25,
  /** In mid-play. */
  seek: 0.75,
}
/** Nobody sees or hears this change of speed, since the browser keeps the pitch. */
const NUDGE = 0.04
/** A seek stutters, so a player that keeps falling behind is left alone for this long. */
const SEEK_GAP_MS = 3000
const STALL_MS = 4000
const [HAVE_CURRENT_DATA, HAVE_FUTURE_DATA] = [2, 3]

/** Keeps a player to the clock: by its speed where that will do, and else by a seek. */
export class FilmSync {
  isStalled = false
  private cue = ''
  private soughtMs = -Infinity
  /** Since when it has had no frame to show. */
  private waitingMs?: number
  /** How long a seek takes here. The next one aims that far ahead. */
  private leadSeconds = 0

  constructor(private readonly player: FilmPlayer) {}

  follow(media: ShownMedia, nowMs: number): void {
    const { player } = this
    const position = filmPosition(media, player.duration, nowMs)
    const loops = media.end === 'loop'
    const actual = player.currentTime
    const drift = (loops ? nearestTurn(position, actual, player.duration) : actual) - position
    const isOver = !loops && position >= player.duration
    // One that is a little late plays its last frames.
    const isFinishing = isOver && !player.paused && !player.ended && drift > -DRIFT.seek
    const runs = !media.paused && (!isOver || isFinishing)
    const cue = [media.paused, media.paused ? media.seek : media.at - 1000 * media.seek].join()
    const isNewCue = cue !== this.cue
    this.cue = cue
    if (player.loop !== loops) player.loop = loops
    if (!runs && !player.paused) player.pause()

    const isWaiting = this.watchForStall(runs, nowMs)
    const isFree = !isWaiting && (!runs || nowMs - this.soughtMs > SEEK_GAP_MS)
    const most = !runs ? DRIFT.nudge : isNewCue ? DRIFT.seekAtCue : DRIFT.seek
    if (Math.abs(drift) > most && (isNewCue || isFree)) {
      const ahead = position + (runs && !isNewCue ? this.leadSeconds : 0)
      player.currentTime = loops ? ahead % player.duration : Math.min(ahead, player.duration)
      // Its drift after a seek is known at once, and one more seek with the right lead mends it.
      this.soughtMs = isNewCue ? -Infinity : nowMs
      this.waitingMs = this.isStalled ? this.waitingMs : nowMs
    } else if (runs) this.nudge(drift)

    // `play` would start an ended film over. It is refused only by a pause that comes first.
    if (runs && player.paused && !player.ended) player.play().catch(() => {})
  }

  rewind(): void {
    this.player.pause()
    if (this.player.currentTime > 0) this.player.currentTime = 0
    this.cue = ''
    this.waitingMs = undefined
    this.isStalled = false
  }

  private nudge(drift: number): void {
    const { player } = this
    const isOff = Math.abs(drift) > (player.playbackRate === 1 ? DRIFT.nudge : DRIFT.settled)
    const rate = isOff ? 1 - Math.sign(drift) * NUDGE : 1
    if (rate !== player.playbackRate) player.playbackRate = rate
  }

  /** Returns whether the player is waiting for data. */
  private watchForStall(runs: boolean, nowMs: number): boolean {
    const { seeking, readyState, ended } = this.player
    const isWaiting =
      seeking || readyState < (runs && !ended ? HAVE_FUTURE_DATA : HAVE_CURRENT_DATA)
    const waitedMs = nowMs - (this.waitingMs ?? nowMs)
    if (!isWaiting && waitedMs > 0) this.leadSeconds = MathUtils.clamp(waitedMs / 1000, 0, 2)
    this.waitingMs = isWaiting ? (this.waitingMs ?? nowMs) : undefined
    this.isStalled = isWaiting && waitedMs > STALL_MS
    return isWaiting
  }
}
