import type { AnswerValue } from '@/lib/protocol/answer'
import type { QuestionOf } from '@/lib/protocol/question'
import type { QuestionView } from '@/lib/protocol/question-view'
import { refused, type Reading } from '@/lib/show/verdict'
import { BallotBox, type CommonView, type Sight } from './ballot-box'

const MAX_BINS = 25
/** In steps. A slider's own arithmetic is not exact. */
const TOLERANCE = 0.001

type Scale = QuestionOf<'scale'>

/** Drops the noise of binary fractions, so that three steps of 0.1 are 0.3. */
const tidy = (value: number): number => Number(value.toPrecision(12))

export function nearestStep({ min, max, step }: Scale, value: number): number {
  const nearest = tidy(min + Math.round((value - min) / step) * step)
  const isZero = Math.abs(nearest) < step * 1e-9
  return Math.min(max, Math.max(min, isZero ? 0 : nearest))
}

/** 0 at the scale's low end and 1 at its high end. */
export function shareOfScale({ min, max }: Scale, value: number): number {
  return (value - min) / (max - min) || 0
}

export class ScaleBox extends BallotBox<Scale, number> {
  private readonly sorted: number[] = []
  private readonly bins = Array.from({ length: binsFor(this.question) }, () => 0)

  get median(): number | null {
    const middle = (this.sorted.length - 1) / 2
    const [low, high] = [this.sorted[Math.floor(middle)], this.sorted[Math.ceil(middle)]]
    return low === undefined || high === undefined ? null : tidy(low / 2 + high / 2)
  }

  read(sent: AnswerValue): Reading<number> {
    const { min, max, step } = this.question
    if (typeof sent === 'number') {
      const value = sent === max ? max : nearestStep(this.question, sent)
      if (Math.abs(value - sent) <= step * TOLERANCE) return { value }
    }
    return refused('invalid', `The value must be from ${min} to ${max}, in steps of ${step}`)
  }

  view(common: CommonView, { results }: Sight): QuestionView {
    const { min, max, step, unit, minLabel, maxLabel, drives } = this.question
    const clock = drives?.target === 'sun'
    const spread = results ? { median: this.median, counts: [...this.bins] } : null
    return { ...common, kind: 'scale', min, max, step, unit, minLabel, maxLabel, clock, spread }
  }

  protected count(value: number, change: number): void {
    const at = firstAtLeast(this.sorted, value)
    if (change > 0) this.sorted.splice(at, 0, value)
    else this.sorted.splice(at, 1)
    const bin = Math.round(shareOfScale(this.question, value) * (this.bins.length - 1))
    this.bins[bin] = (this.bins[bin] ?? 0) + change
  }
}

function binsFor({ min, max, step }: Scale): number {
  const steps = Math.max(1, Math.ceil((max - min) / step - TOLERANCE))
  return Math.min(MAX_BINS, steps + 1)
}

function firstAtLeast(sorted: readonly number[], value: number): number {
  let [low, high] = [0, sorted.length]
  while (low < high) {
    const middle = (low + high) >> 1
    if ((sorted[middle] ?? value) < value) low = middle + 1
    else high = middle
  }
  return low
}
