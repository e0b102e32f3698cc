import type { OptionView, QuestionViewOf, Tally } from './question-view'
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
