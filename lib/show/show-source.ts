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
