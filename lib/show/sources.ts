// What the server tells a director: its shows, and the city that they play on.
import type { Legend } from '@/lib/protocol/legend'
import type { Show } from '@/lib/protocol/show-file'

export interface LoadedShow {
  /** Missing if the file is, or if it has a mistake that keeps it from running. */
  show?: Show
  /** In a presenter's words, with what keeps it from running first. The list is capped. */
  problems: string[]
}

/** Where a director gets its shows. */
export interface ShowSource {
  /** Answers at once, from what has been read already. */
  get(name: string): LoadedShow
  /** Calls the listener when a show or its problems change. Returns a function that stops it. */
  watch(listener: (name: string) => void): () => void
}

/** What the director knows of the city that its show plays on. */
export interface CityInfo {
  /** Differs once another city is on show. */
  readonly version: string
  /** The same object for as long as it is the same legend. `raster` is as a layer names it. */
  legendOf(raster: string): Legend | undefined
  /** Tells when either of those changes. Returns a function that stops it. */
  watch(listener: () => void): () => void
}
