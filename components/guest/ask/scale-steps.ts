import type { QuestionViewOf } from '@/lib/protocol/question-view'

type Range = Pick<QuestionViewOf<'scale'>, 'min' | 'max' | 'step'>

/** In steps. Keeps the noise of binary fractions from adding one. */
const TOLERANCE = 0.001

/** The last step ends on `max`, even if that makes it a short one. */
export function stepCount({ min, max, step }: Range): number {
  return Math.max(1, Math.ceil((max - min) / step - TOLERANCE))
}

export function valueAtStep(range: Range, index: number): number {
  if (index >= stepCount(range)) return range.max
  const value = range.min + Math.max(0, index) * range.step
  return Math.abs(value) < range.step * 1e-9 ? 0 : Number(value.toPrecision(12))
}

export function stepOf(range: Range, value: number): number {
  return value >= range.max ? stepCount(range) : Math.round((value - range.min) / range.step)
}
