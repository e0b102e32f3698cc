import type { QuestionDisplay } from './question-display'

/** The answers stand on the city itself. */
export const build: QuestionDisplay<'build'> = {
  wording: (_, phrases) => ({ asking: phrases.tapOnMap, revealed: phrases.whereYouPointed }),
  results: () => undefined,
}
