import type { AnswerValue, MapPoint } from '@/lib/protocol/answer'
import type { QuestionOf } from '@/lib/protocol/question'
import type { QuestionView } from '@/lib/protocol/question-view'
import { refused, type Reading } from '@/lib/show/verdict'
import { BallotBox, type CommonView, type Sight } from './ballot-box'
import { DensityGrid } from './density-grid'

const PINS_FOR_PRESENTER = 200
const PINS_ON_CITY = 24
/** A tenth of a metre on a map of 10 km. */
const PRECISION = 100_000

/** Its number stays the same when its guest moves it. */
export interface Pin {
  number: number
  point: MapPoint
}

export class PlaceBox extends BallotBox<QuestionOf<'place'>, MapPoint> {
  readonly density = new DensityGrid()
  /** By guest, oldest first. */
  private readonly latest = new Map<string, Pin>()
  private pinned = 0

  /** Those for the city. */
  get pins(): Pin[] {
    return [...this.latest.values()].slice(-PINS_ON_CITY)
  }

  read(sent: AnswerValue): Reading<MapPoint> {
    if (typeof sent !== 'object' || Array.isArray(sent) || ![sent.u, sent.v].every(isOnMap)) {
      return refused('invalid', 'The value must be a point on the map, with u and v from 0 to 1')
    }
    return { value: { u: rounded(sent.u), v: rounded(sent.v) } }
  }

  view(common: CommonView, { results, isPresenter }: Sight): QuestionView {
    return {
      ...common,
      kind: 'place',
      hotspot: results ? (this.density.peak()?.point ?? null) : null,
      pins: isPresenter ? [...this.latest.values()].map(({ point }) => point) : null,
    }
  }

  protected count(point: MapPoint, change: number, user: string): void {
    this.density.add(point, change)
    if (change < 0) return
    this.latest.set(user, { number: this.latest.get(user)?.number ?? this.pinned++, point })
    const [oldest = ''] = this.latest.keys()
    if (this.latest.size > PINS_FOR_PRESENTER) this.latest.delete(oldest)
  }
}

const isOnMap = (share: number): boolean => share >= 0 && share <= 1
const rounded = (share: number): number => Math.round(share * PRECISION) / PRECISION
