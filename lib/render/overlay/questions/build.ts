import type { QuestionViewOf } from '@/lib/protocol/question-view'
import { localize } from '@/lib/protocol/text'
import { phrasesIn } from '@/lib/render/overlay/phrases'
import { barsSection } from './choice'
import { sideBySide } from './options'
import type { OptionContent, QuestionDisplay } from './question-display'

/** The answers stand on the city itself, so the card only counts the pieces, in their colours. */
export const build: QuestionDisplay<'build'> = {
  wording: (_, phrases) => ({ asking: phrases.buildOnPhone, revealed: phrases.youBuilt }),

  results(question, language) {
    const { pieces, tally, answered } = question
    if (!tally) return undefined
    const options = pieces.map(({ id, label, color, picture }) => ({
      id,
      label: localize(label, [language]),
      color,
      picture,
      count: tally[id] ?? 0,
    }))
    // A lone piece has nothing to be compared with.
    const shown = options.length > 1 || options[0]?.picture ? options : []
    const first = options.find(({ id }) => id === question.built?.[0]?.piece)
    return {
      lines: options.map(({ label, count }) => `${label}: ${count}`),
      toRead: options.map(({ label }) => label),
      body: (frame) => barsSection(shown, undefined, answered, sideBySide(shown, frame)),
      optionCount: shown.length,
      compact: true,
      summary: {
        text: builtText(question, options) || phrasesIn(language).nothingChanges,
        picture: first?.picture,
      },
    }
  },
}

function builtText({ built }: QuestionViewOf<'build'>, pieces: OptionContent[]): string {
  return pieces
    .map(({ id, label }) => ({
      label,
      times: built?.filter(({ piece }) => piece === id).length ?? 0,
    }))
    .filter(({ times }) => times > 0)
    .map(({ label, times }) => (times > 1 ? `${label} × ${times}` : label))
    .join(' · ')
}
