import type { PictureView } from '@/lib/protocol/question-view'

/** For an option on a phone, for a question on one, and for the dome. */
export type PictureSize = 'small' | 'medium' | 'large'

/** What the director knows of the venue's media, from what has been read already. */
export interface MediaCatalog {
  /** How long a sound or a film is, by its name as a show has it. Nothing if it cannot be played. */
  secondsOf(name: string): number | undefined
  /** Nothing if it is missing, broken or no picture. */
  pictureOf(name: string, size: PictureSize): PictureView | undefined
  /** Tells when any answer may have changed. Returns a function that stops it. */
  watch(listener: () => void): () => void
}
