/** Where a film's own sound goes. */
export interface FilmSpeakers {
  /**
   * Takes the sound of a video, once for each element. Hand it over muted and leave `muted` alone:
   * it is unmuted only while the browser lets it be heard, so that its picture plays in any case.
   */
  connectFilm(video: HTMLMediaElement): FilmChannel
}

export interface FilmChannel {
  /** From 0, where it starts, to 1. It is smoothed, so it can follow a fade frame by frame. */
  setLevel(level: number): void
  release(): void
}
