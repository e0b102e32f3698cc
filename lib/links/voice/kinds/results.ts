// What the guide is told of each question kind's results.
import type { QuestionKind } from '@/lib/protocol/question'
import type { QuestionViewOf } from '@/lib/protocol/question-view'
import { localize } from '@/lib/protocol/text'

const MOST_WORDS = 15

interface ReportSettings {
  language: string
  /** Whether the presenter approves guests' words before they are shown. */
  isVetted: boolean
}

interface GuideKind<Kind extends QuestionKind> {
  /** Even the live counts would give the answer away. */
  isSecretUntilRevealed?: true
  report(question: QuestionViewOf<Kind>, settings: ReportSettings): object | string
}

/** Reports each option, with its count and its outcome under these names. */
const byOption =
  (count: string, outcome: string): GuideKind<'choice' | 'quiz' | 'rank'>['report'] =>
  (question, { language }) =>
    question.options.map(({ id, label }) => ({
      option: localize(label, [language]),
      [count]: question.tally?.[id] ?? 0,
      [outcome]: question.revealed ? id === question.winner && !question.tie : undefined,
    }))

const KINDS: { [Kind in QuestionKind]: GuideKind<Kind> } = {
  choice: { report: byOption('votes', 'won') },
  quiz: { isSecretUntilRevealed: true, report: byOption('votes', 'correct') },
  rank: { report: byOption('points', 'won') },
  scale: {
    report: ({ spread, unit }, { language }) => ({
      median: spread?.median,
      unit: localize(unit, [language]),
    }),
  },
  place: {
    report: ({ hotspot }) => ({
      mostPointedAt: hotspot && { fromWest: hotspot.u, fromNorth: hotspot.v },
    }),
  },
  words: {
    report: ({ cloud }, { isVetted }) =>
      isVetted
        ? (cloud?.slice(0, MOST_WORDS) ?? [])
        : 'Withheld, since the presenter does not approve words in this show',
  },
  build: {
    report: ({ pieces, tally, built }, { language }) =>
      pieces.map(({ id, label }) => ({
        piece: localize(label, [language]),
        answers: tally?.[id] ?? 0,
        built: built?.filter(({ piece }) => piece === id).length,
      })),
  },
}

export const guideKindOf = <Kind extends QuestionKind>(kind: Kind): GuideKind<Kind> => KINDS[kind]
