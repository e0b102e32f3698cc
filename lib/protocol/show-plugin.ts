// The seam between a director and the outside systems that work in its show.
import type { Participant, DirectedRoom } from './directed-room'
import type { JsonObject } from './json'
import type { Scene, Show } from './show-file'
import type { ShowSettings } from './show-settings'

/** What a director lets its plugins see. */
export interface ShowContext {
  readonly room: DirectedRoom
  show(): Show
  scene(): Scene | undefined
  settings(): ShowSettings
  isBlackout(): boolean
  /** The text of a guest's question, if it may be shown. */
  approvedPost(id: string): string | undefined
}

/** Lives as long as its director, and on the same server. */
export interface ShowPlugin {
  /** Returns whether a client's or the host's message was for this plugin. */
  intercept(sender: Participant, message: JsonObject): boolean
  joined?(participant: Participant): void
  left?(participant: Participant): void
  /** The scene, the city, the show or its settings may have changed. */
  showChanged?(): void
  /** A session or a rehearsal has ended. */
  audienceLeft?(): void
  dispose?(): void
}

export type PluginFactory = (show: ShowContext) => ShowPlugin[]
