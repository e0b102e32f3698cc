import { winnerOf } from '@/lib/protocol/question-text'
import type { QuestionViewOf } from '@/lib/protocol/question-view'
import { localize } from '@/lib/protocol/text'
import type { CardSection } from '@/lib/render/overlay/card'
import { phrasesIn } from '@/lib/render/overlay/phrases'
import type { NamedValues } from '@/lib/twin/tween'
import { optionsSection } from './options'
import type { BodyFrame, DomeResults, OptionContent, QuestionDisplay } from './question-display'

export const choice: QuestionDisplay<'choice'> = {
  wording: ({ max, answered }, phrases) => ({
    asking: max > 1 ? phrases.pickUpTo(max) : phrases.voteOnPhone,
    revealed: phrases.youChose,
    turnout: phrases.votes(answered),
  }),

  results(question, language) {
    if (!question.tally) return undefined
    const { tie, answered } = question
    const { options, ...results } = optionResults(question, language)
    const tied = tie?.settledBy === null && options.filter(({ id }) => tie.options.includes(id))
    const tiedLabels = tied ? tied.map(({ label }) => label).join(' · ') : undefined
    return {
      ...results,
      body: (frame) => barsSection(options, results.winner, answered, frame),
      optionCount: options.length,
      revealMs: 4000,
      summary: { text: results.winner?.label ?? tiedLabels ?? phrasesIn(language).nothingChanges },
    }
  },
}

/** What the results of all kinds with options have in common. */
export function optionResults(
  question: QuestionViewOf<'choice' | 'quiz' | 'rank'>,
  language: string,
): Pick<DomeResults, 'lines' | 'toRead' | 'winner' | 'compact'> & { options: OptionContent[] } {
  const { tally, revealed } = question
  const options = question.options.map(({ id, label, color, picture }) => ({
    id,
    label: localize(label, [language]),
    color,
    picture,
    count: tally ? (tally[id] ?? 0) : undefined,
  }))
  return {
    options,
    lines: options.map(({ label, count }) => (tally ? `${label}: ${count}` : label)),
    toRead: options.map(({ label }) => label),
    winner: revealed ? options.find(({ id }) => id === winnerOf(question)) : undefined,
    compact: options.length > 6,
  }
}

/** Shares of those who answered, stretched when they are so split that every bar would be a stub. */
function barLengths(options: readonly OptionContent[], answered: number): NamedValues {
  const most = Math.max(...options.map(({ count = 0 }) => count))
  const full = Math.max(1, most, Math.min(answered, most / 0.8))
  return Object.fromEntries(options.map(({ id, count = 0 }) => [id, count / full]))
}

/** A bar for each option. Bars that were hidden grow from nothing. */
export function barsSection(
  options: readonly OptionContent[],
  winner: OptionContent | undefined,
  answered: number,
  frame: BodyFrame,
): CardSection {
  const empty = Object.fromEntries(options.map(({ id }) => [id, 0]))
  const lengths = frame.values.towards(barLengths(options, answered), frame.nowMs, empty)
  return optionsSection(options, { lengths, winner }, frame)
}
