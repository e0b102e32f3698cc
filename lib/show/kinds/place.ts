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

export class PlaceBox extends BallotBox<QuestionOf<'place'>, MapPoint> {
  readonly density = new DensityGrid()
  private readonly onCity = new LatestGuests(PINS_ON_CITY)
  private readonly forPresenter = new LatestGuests(PINS_FOR_PRESENTER)

  /** The latest answers. Each keeps its index until a newer one takes it. */
  get pins(): MapPoint[] {
    return this.pointsOf(this.onCity)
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
      pins: isPresenter ? this.pointsOf(this.forPresenter) : null,
    }
  }

  protected count(point: MapPoint, change: number, user: string): void {
    this.density.add(point, change)
    if (change < 0) return
    this.onCity.add(user)
    this.forPresenter.add(user)
  }

  private pointsOf({ users }: LatestGuests): MapPoint[] {
    return users.flatMap((user) => this.ballots.get(user)?.value ?? [])
  }
}

const isOnMap = (share: number): boolean => share >= 0 && share <= 1
const rounded = (share: number): number => Math.round(share * PRECISION) / PRECISION

/** A ring, in which a newcomer takes the place of the one who has been there longest. */
class LatestGuests {
  readonly users: string[] = []
  private added = 0

  constructor(private readonly size: number) {}

  add(user: string): void {
    if (!this.users.includes(user)) this.users[this.added++ % this.size] = user
  }
}
