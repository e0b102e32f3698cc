import type { AnswerValue } from '@/lib/protocol/answer'
import { Flood } from '@/lib/protocol/plan'
import type { Drive, QuestionOf } from '@/lib/protocol/question'
import type { QuestionView } from '@/lib/protocol/question-view'
import type { TwinRequest } from '@/lib/protocol/twin'
import { scatter, type RandomSource } from '@/lib/show/random'
import { refused, type ParsedInput } from '@/lib/show/verdict'
import {
  BallotBox,
  type CommonView,
  type ExportedAnswer,
  type Total,
  type Visibility,
} from './ballot-box'

const MAX_BINS = 25
const HOURS_A_DAY = 24
const TALLEST_M = 1000
/** In steps. A slider's own arithmetic is not exact. */
const TOLERANCE = 0.001

type ScaleQuestion = QuestionOf<'scale'>

/** Drops the noise of binary fractions, so that three steps of 0.1 are 0.3. */
const tidy = (value: number): number => Number(value.toPrecision(12))

function nearestStep({ min, max, step }: ScaleQuestion, value: number): number {
  const nearest = tidy(min + Math.round((value - min) / step) * step)
  const isZero = Math.abs(nearest) < step * 1e-9
  return Math.min(max, Math.max(min, isZero ? 0 : nearest))
}

/** 0 at the scale's low end and 1 at its high end. */
function shareOfScale({ min, max }: ScaleQuestion, value: number): number {
  return (value - min) / (max - min) || 0
}

export class ScaleBox extends BallotBox<ScaleQuestion, number> {
  private readonly sorted: number[] = []
  private readonly bins = Array.from({ length: binsFor(this.question) }, () => 0)

  get median(): number | null {
    const middle = (this.sorted.length - 1) / 2
    const [low, high] = [this.sorted[Math.floor(middle)], this.sorted[Math.ceil(middle)]]
    return low === undefined || high === undefined ? null : tidy(low / 2 + high / 2)
  }

  read(sent: AnswerValue): ParsedInput<number> {
    const { min, max, step } = this.question
    if (typeof sent === 'number') {
      const value = sent === max ? max : nearestStep(this.question, sent)
      if (Math.abs(value - sent) <= step * TOLERANCE) return { value }
    }
    return refused('invalid', `The value must be from ${min} to ${max}, in steps of ${step}`)
  }

  view(common: CommonView, { results }: Visibility): QuestionView {
    const { min, max, step, unit, minLabel, maxLabel, drives } = this.question
    const clock = drives?.target === 'sun'
    const spread = results ? { median: this.median, counts: [...this.bins] } : null
    return { ...common, kind: 'scale', min, max, step, unit, minLabel, maxLabel, clock, spread }
  }

  override drivenRequests(): TwinRequest[] {
    const { question, median } = this
    const { drives } = question
    if (!drives || median === null) return []
    return [drivenRequest(drives, median, shareOfScale(question, median))]
  }

  simulate(random: RandomSource): () => AnswerValue {
    const { min, max } = this.question
    const middle = 0.3 + 0.4 * random()
    return () => nearestStep(this.question, min + (max - min) * (middle + 0.45 * scatter(random)))
  }

  totals(): Total[] {
    return [[null, 'median', this.median]]
  }

  describe(answer: number): ExportedAnswer {
    return { answer }
  }

  protected count(value: number, change: number): void {
    const at = firstAtLeast(this.sorted, value)
    if (change > 0) this.sorted.splice(at, 0, value)
    else this.sorted.splice(at, 1)
    const bin = Math.round(shareOfScale(this.question, value) * (this.bins.length - 1))
    this.bins[bin] = (this.bins[bin] ?? 0) + change
  }
}

function drivenRequest(drives: Drive, value: number, share: number): TwinRequest {
  const upTo = (most: number | null): number => Math.min(most ?? Infinity, Math.max(0, value))
  switch (drives.target) {
    case 'sun':
      return { type: 'LightRequest', solar_time: upTo(HOURS_A_DAY) }
    case 'level':
      return { type: 'FloodRequest', levelM: upTo(Flood.shape.levelM.maxValue) }
    case 'rain':
      return { type: 'FloodRequest', rainMm: upTo(Flood.shape.rainMm.maxValue) }
    case 'height': {
      const changes = [{ id: drives.change, heightM: upTo(TALLEST_M) }]
      return { type: 'PlanRequest', flush: false, changes, remove: [] }
    }
    default: {
      const change =
        drives.target === 'opacity' ? { opacity: share } : { crop: cropAt(drives.field, share) }
      return { type: 'LayerRequest', flush: false, layers: [{ id: drives.layer, ...change }] }
    }
  }
}

function binsFor({ min, max, step }: ScaleQuestion): number {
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

function cropAt(field: string, share: number): object {
  const type = field === 'radius' ? 'circle' : 'slice'
  return { type, [type]: { [field]: share } }
}
