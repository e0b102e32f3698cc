/** What the director knows of the venue's media, from what has been read already. */
export interface MediaCatalog {
  /** How long a sound or a film is, by its name as a show has it. Nothing if it cannot be played. */
  secondsOf(name: string): number | undefined
  /** Tells when any answer may have changed. Returns a function that stops it. */
  watch(listener: () => void): () => void
}
