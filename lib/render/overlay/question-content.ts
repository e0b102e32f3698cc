import { formatScaleValue, placesOf, rankedOptions, winnerOf } from '@/lib/protocol/question-text'
import type { QuestionView, QuestionViewOf, Word } from '@/lib/protocol/question-view'
import { localize } from '@/lib/protocol/text'
import { formatNumber, localesOf, phrasesIn } from './phrases'

export interface OptionContent {
  id: string
  label: string
  color: string
  /** Left out while a quiz keeps it secret. */
  count?: number
}

export interface Leaderboard {
  title: string
  leaders: { name: string; points: string; place: number }[]
}

export type Results =
  | { kind: 'hidden'; count: string }
  | { kind: 'choice' | 'rank'; options: OptionContent[] }
  | { kind: 'quiz'; options: OptionContent[]; explanation: string; leaderboard?: Leaderboard }
  | {
      kind: 'scale'
      counts: number[]
      /** `share` is its place along the scale, from 0 to 1. */
      median?: { name: string; text: string; share: number }
      ends: [low: string, high: string]
    }
  | { kind: 'place'; ends: [few: string, many: string] }
  | { kind: 'words'; words: Word[] }

export type ResultsOf<Kind extends Results['kind']> = Extract<Results, { kind: Kind }>

export interface QuestionContent {
  /** Differs for each asking. */
  id: string
  prompt: string
  open: boolean
  revealed: boolean
  answered: number
  status: string
  turnout: string
  results: Results
  winner?: OptionContent
  /** The equal leaders of a tie that ended level. */
  level?: OptionContent[]
  /** The result in a line or two, for when the city should have the attention. */
  summary?: { eyebrow: string; text: string }
}

export function questionContent(question: QuestionView, language: string): QuestionContent {
  const phrases = phrasesIn(language)
  const { kind, open, revealed, answered } = question
  const results = resultsOf(question, language) ?? {
    kind: 'hidden',
    count: formatNumber(answered, language),
  }
  const options = revealed && 'options' in results ? results.options : []
  const tie = 'tie' in question ? question.tie : undefined
  const content = {
    id: `${question.id} ${question.round}`,
    prompt: localize(question.prompt, [language]),
    open,
    revealed,
    answered,
    status: statusOf(question, language),
    turnout: kind === 'choice' ? phrases.votes(answered) : phrases.answers(answered),
    results,
    winner: options.find(({ id }) => id === winnerOf(question)),
    level:
      tie?.settledBy === null ? options.filter(({ id }) => tie.options.includes(id)) : undefined,
  }
  return { ...content, summary: revealed ? summaryOf(content, language) : undefined }
}

function statusOf(question: QuestionView, language: string): string {
  const phrases = phrasesIn(language)
  if (question.open) {
    const several = question.kind === 'choice' && question.max > 1
    return several ? phrases.pickUpTo(question.max) : phrases.asking[question.kind]
  }
  if (!question.revealed) return phrases.coming
  if ('tie' in question && question.tie) return phrases.tie[question.tie.settledBy ?? 'level']
  const unanswered = question.answered === 0 && question.kind !== 'quiz'
  return unanswered ? phrases.closed : phrases.revealed[question.kind]
}

function summaryOf(question: QuestionContent, language: string): QuestionContent['summary'] {
  const { results, status, turnout, winner, level, prompt } = question
  const { share, nothingChanges } = phrasesIn(language)
  const votes = winner ? share(formatNumber(winner.count ?? 0, language), turnout) : turnout
  const eyebrow = `${status} · ${votes}`
  if (results.kind === 'choice') {
    const tied = level?.map(({ label }) => label).join(' · ')
    return { eyebrow, text: winner?.label ?? tied ?? nothingChanges }
  }
  if (results.kind === 'scale') return { eyebrow, text: results.median?.text ?? nothingChanges }
  return results.kind === 'place' ? { eyebrow, text: prompt } : undefined
}

/** Nothing while they are hidden. */
function resultsOf(question: QuestionView, language: string): Results | undefined {
  const phrases = phrasesIn(language)
  switch (question.kind) {
    case 'choice':
      return question.tally ? { kind: 'choice', options: optionsOf(question, language) } : undefined
    case 'rank':
      return question.tally ? { kind: 'rank', options: ranked(question, language) } : undefined
    case 'quiz':
      return quizResults(question, language)
    case 'scale':
      return scaleResults(question, language)
    case 'place':
      return question.hotspot ? { kind: 'place', ends: [phrases.few, phrases.many] } : undefined
    case 'words':
      return question.cloud ? { kind: 'words', words: question.cloud } : undefined
  }
}

function optionsOf(
  { options, tally }: QuestionViewOf<'choice' | 'quiz' | 'rank'>,
  language: string,
): OptionContent[] {
  return options.map(({ id, label, color }) => ({
    id,
    label: localize(label, [language]),
    color,
    count: tally ? (tally[id] ?? 0) : undefined,
  }))
}

function ranked(question: QuestionViewOf<'rank'>, language: string): OptionContent[] {
  return optionsOf({ ...question, options: rankedOptions(question) }, language)
}

function quizResults(question: QuestionViewOf<'quiz'>, language: string): Results {
  const places = placesOf((question.leaders ?? []).map(({ points }) => points))
  const leaders = (question.leaders ?? []).map(({ name, points }, at) => ({
    name,
    place: places[at] ?? 0,
    points: formatNumber(points, language),
  }))
  const title = phrasesIn(language).leaderboard
  return {
    kind: 'quiz',
    options: optionsOf(question, language),
    explanation: localize(question.explanation ?? '', [language]),
    leaderboard: question.revealed && leaders.length > 0 ? { title, leaders } : undefined,
  }
}

function scaleResults(question: QuestionViewOf<'scale'>, language: string): Results | undefined {
  const { spread, min, max, minLabel, maxLabel } = question
  if (!spread) return undefined

  const format = (value: number): string => formatScaleValue(question, value, localesOf(language))
  const name = phrasesIn(language).median
  const { counts, median } = spread
  return {
    kind: 'scale',
    counts,
    median:
      median === null
        ? undefined
        : { name, text: format(median), share: (median - min) / (max - min) },
    ends: [
      localize(minLabel, [language]) || format(min),
      localize(maxLabel, [language]) || format(max),
    ],
  }
}
