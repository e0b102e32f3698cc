// The picture or film on show, and where a film has come to at any time.
import { ShownMedia, type MediaEdit, type MediaRequest } from '@/lib/protocol/media-cue'
import type { Cue } from '@/lib/protocol/twin'

export const MEDIA_DEFAULTS: Omit<ShownMedia, 'name'> = {
  fade: 1,
  opacity: 1,
  heading: 0,
  tilt: 0,
  end: 'city',
  volume: 1,
  paused: false,
  seek: 0,
  at: 0,
}

export const CLEAR_MEDIA: MediaRequest = { type: 'MediaRequest', clear: true }

const FIELDS = ShownMedia.keyof().options

export function changedMedia(
  shown: ShownMedia | undefined,
  request: MediaRequest,
): ShownMedia | undefined {
  if (request.clear) return undefined
  const given = FIELDS.filter((field) => request[field] !== undefined)
  const fields = Object.fromEntries(given.map((field) => [field, request[field]]))
  if (request.name) return { ...MEDIA_DEFAULTS, name: request.name, ...fields }
  if (!shown || given.every((field) => field === 'at')) return shown
  return { ...mediaAt(shown, request.at ?? shown.at), ...fields }
}

/** Notes when a request takes effect, if it is about media. */
export function stamped<Request extends Cue>(request: Request, nowMs: number): Request {
  return request.type === 'MediaRequest' ? { ...request, at: nowMs } : request
}

/** The same showing, told from another moment. */
export function mediaAt(media: ShownMedia, nowMs: number): ShownMedia {
  return { ...media, seek: playedSeconds(media, nowMs), at: nowMs }
}

export function playedSeconds({ seek, at, paused }: ShownMedia, nowMs: number): number {
  return paused ? seek : seek + Math.max(0, nowMs - at) / 1000
}

/** The place in a film of this length. */
export function filmPosition(media: ShownMedia, seconds: number, nowMs: number): number {
  const played = playedSeconds(media, nowMs)
  return media.end === 'loop' && seconds > 0 ? played % seconds : Math.min(played, seconds)
}

/** The state counts on past a film's end, so another ending alone would cut a loop off in mid-round. */
export function keepingPlace(
  edit: MediaEdit,
  media: ShownMedia,
  seconds: number | undefined,
  nowMs: number,
): MediaEdit {
  if (!edit.end || !seconds || playedSeconds(media, nowMs) < seconds) return edit
  return { ...edit, seek: filmPosition(media, seconds, nowMs) }
}

/** When a film of this length has played through. A paused or looping one never has. */
export function filmEndMs(media: ShownMedia, seconds: number): number | undefined {
  if (media.paused || media.end === 'loop') return undefined
  return media.at + 1000 * (seconds - media.seek)
}

/** The files that these cues show. */
export function mediaNamesIn(cues: readonly Cue[]): string[] {
  return cues.flatMap((cue) => (cue.type === 'MediaRequest' && !cue.clear && cue.name) || [])
}

export const bearsOnMedia = ({ type }: Cue): boolean =>
  type === 'MediaRequest' || type === 'ResetRequest'
