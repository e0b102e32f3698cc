import type { OptionView, QuestionViewOf, Tally, Tie } from './question-view'
import { localize } from './text'

const twoDigits = (value: number): string => String(value).padStart(2, '0')

/** A time of day if the scale is a clock, else the number with its unit. */
export function formatScaleValue(
  { clock, unit }: Pick<QuestionViewOf<'scale'>, 'clock' | 'unit'>,
  value: number,
  languages: readonly string[],
): string {
  if (clock && value >= 0) {
    const minutes = Math.round(value * 60)
    return `${twoDigits(Math.floor(minutes / 60))}:${twoDigits(minutes % 60)}`
  }
  // Four digits may well be a year.
  const useGrouping = Math.abs(value) >= 10_000
  const number = value.toLocaleString(languages, { useGrouping, maximumFractionDigits: 6 })
  return `${number}\u00a0${localize(unit, languages)}`.trim()
}

/** Best first. The winner of a tie leads it, and other ties keep the question's order. */
export function rankedOptions(question: {
  options: OptionView[]
  tally: Tally | null
  winner: string | null
}): OptionView[] {
  const points = ({ id }: OptionView): number => question.tally?.[id] ?? 0
  const won = ({ id }: OptionView): number => Number(id === question.winner)
  return [...question.options].sort((a, b) => points(b) - points(a) || won(b) - won(a))
}

/** The option to present as the winner. A tie that ended level has none, whatever `winner` says. */
export function winnerOf({ winner, tie }: { winner: string | null; tie?: Tie }): string | null {
  return tie?.settledBy === null ? null : winner
}

/** Each score's place from 1, given best first. Equal scores share one. */
export const placesOf = (scores: readonly number[]): number[] =>
  scores.map((score) => scores.indexOf(score) + 1)

/**
 * Whole percentages that add up to 100, by the largest remainders. There are none where that would
 * give equal counts different shares, as with three equal thirds.
 */
export function percentages(counts: readonly number[]): number[] | null {
  const total = counts.reduce((sum, count) => sum + count, 0)
  if (total === 0) return counts.map(() => 0)
  const whole = (count: number): number => Math.floor((100 * count) / total)
  const remainder = (count: number): number => (100 * count) % total
  const missing = counts.reduce((left, count) => left - whole(count), 100)
  const inLine = [...counts].sort((a, b) => remainder(b) - remainder(a) || b - a)
  if (missing > 0 && inLine[missing - 1] === inLine[missing]) return null
  const roundedUp = inLine.slice(0, missing)
  return counts.map((count) => whole(count) + Number(roundedUp.includes(count)))
}

/** Told apart on a dark background, also with the common kinds of colour blindness. */
const COLORS = ['#5cc8ff', '#ffc46b', '#5fdba7', '#ff8fb1', '#b9a2ff', '#f2f08a'] as const

/** An option's own colour, or else the one for its place in the list. */
export function optionColor({ color }: { color?: string | undefined }, index: number): string {
  return color?.replace(/^#?/, '#') ?? COLORS[index % COLORS.length] ?? COLORS[0]
}
