// The director's side of pictures and films: their clock, and what the host has said of them.
import { isDeepStrictEqual } from 'node:util'
import type { JsonObject } from '@/lib/protocol/json'
import {
  MAX_PRELOADED,
  MediaResponse,
  type MediaRequest,
  type ShownMedia,
} from '@/lib/protocol/media-cue'
import type { TwinRequest } from '@/lib/protocol/twin'
import { CLEAR_MEDIA, filmEndMs, mediaAt, stamped } from '@/lib/twin/media'
import { ShowClock, type Timing } from './scheduling'

/** An exhibit waits this long to hear whether a file is a film, and how long. */
const LONGEST_REPLY_MS = 20_000

export class HostMedia {
  private readonly clock: ShowClock
  private preloaded: string[] = []
  private reply?: MediaResponse

  constructor(timing: Timing) {
    this.clock = new ShowClock(timing)
  }

  stamped(request: TwinRequest): TwinRequest {
    if (request.type !== 'MediaRequest') return request
    if (request.name) {
      // What is stored must follow the wall clock, and no film is running that a step could move.
      this.clock.set()
      this.reply = undefined
    }
    return stamped(request, this.clock.time)
  }

  /** From a store, or from the cues of a first scene, which have no time yet. */
  loaded(media: ShownMedia): ShownMedia {
    const { time } = this.clock
    this.reply = undefined
    // A wall clock that is behind after a restart must not make the film that much longer.
    return { ...media, at: Math.min(media.at || time, time) }
  }

  now(media: ShownMedia): ShownMedia {
    return mediaAt(media, this.clock.time)
  }

  /** The request that has the host hold these files ready, unless it does so already. */
  preload(names: readonly string[]): TwinRequest[] {
    const preload = [...new Set(names)].slice(0, MAX_PRELOADED)
    if (isDeepStrictEqual(preload, this.preloaded)) return []
    this.preloaded = preload
    return [{ type: 'MediaRequest', preload }]
  }

  /** What brings a host to this moment of the film, whatever it showed before. */
  replay(media: ShownMedia | undefined): TwinRequest[] {
    const shown: MediaRequest = media ? { type: 'MediaRequest', ...this.now(media) } : CLEAR_MEDIA
    return [{ ...shown, preload: this.preloaded }]
  }

  /** What has the host try again, if it could not show this. */
  retry(media: ShownMedia | undefined): TwinRequest[] {
    return media && this.reply?.error ? this.replay(media) : []
  }

  /** Returns whether a host's message may have changed `filmLeftMs`. */
  note(message: JsonObject, media: ShownMedia | undefined): boolean {
    if (message.type !== 'MediaResponse') return false
    const reply = MediaResponse.safeParse(message).data
    if (!reply || reply.name !== media?.name) return false
    this.reply = reply
    return true
  }

  /** Below 0 once it has ended. A picture and a film that has failed, loops or is paused have none. */
  filmLeftMs(media: ShownMedia): number | undefined {
    const { reply, clock } = this
    if (!reply) return media.at + LONGEST_REPLY_MS - clock.time
    const endMs = reply.error || !reply.seconds ? undefined : filmEndMs(media, reply.seconds)
    return endMs === undefined ? undefined : endMs - clock.time
  }
}
