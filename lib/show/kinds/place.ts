import { roundedShare } from '@/lib/plan/drawing'
import type { AnswerValue, MapPoint } from '@/lib/protocol/answer'
import { Layer } from '@/lib/protocol/layer'
import type { QuestionOf } from '@/lib/protocol/question'
import type { QuestionView } from '@/lib/protocol/question-view'
import { DIRECTOR_ID_PREFIX } from '@/lib/protocol/show-state'
import { Marker } from '@/lib/protocol/twin'
import { palettePng, type Rgba } from '@/lib/show/png'
import { favouring, scatter, type RandomSource } from '@/lib/show/random'
import { refused, type ParsedInput } from '@/lib/show/verdict'
import {
  BallotBox,
  type CommonView,
  type ExportContext,
  type ExportedAnswer,
  type Total,
  type Visibility,
} from './ballot-box'

const PINS_FOR_PRESENTER = 200
const PINS_ON_CITY = 24
const PIN_LOOK = { radius: 0.007, color: '#ffffff', emission: 1 }

/** Its number stays the same when its guest moves it. */
interface Pin {
  number: number
  point: MapPoint
}

export class PlaceBox extends BallotBox<QuestionOf<'place'>, MapPoint> {
  private readonly density = new DensityGrid()
  /** By guest, oldest first. */
  private readonly latest = new Map<string, Pin>()
  private pinned = 0

  read(sent: AnswerValue): ParsedInput<MapPoint> {
    if (typeof sent !== 'object' || !('u' in sent) || ![sent.u, sent.v].every(isOnMap)) {
      return refused('invalid', 'The value must be a point on the map, with u and v from 0 to 1')
    }
    return { value: { u: roundedShare(sent.u), v: roundedShare(sent.v) } }
  }

  view(common: CommonView, { results, isPresenter }: Visibility): QuestionView {
    return {
      ...common,
      kind: 'place',
      hotspot: results ? (this.density.peak()?.point ?? null) : null,
      pins: isPresenter ? [...this.latest.values()].map(({ point }) => point) : null,
    }
  }

  override pins(): Marker[] {
    return [...this.latest.values()].slice(-PINS_ON_CITY).map(pinMarker)
  }

  override heatLayers(): Layer[] {
    return heatLayers(this.density)
  }

  simulate(random: RandomSource): () => AnswerValue {
    const somewhere = (): number => 0.25 + 0.5 * random()
    const spots = Array.from({ length: 4 }, () => ({ u: somewhere(), v: somewhere() }))
    return () => {
      const { u = 0.5, v = 0.5 } = favouring(spots, random) ?? {}
      const reach = random() < 0.8 ? 0.1 : 0.25
      return { u: u + reach * scatter(random), v: v + reach * scatter(random) }
    }
  }

  totals({ coordinatesOf }: ExportContext): Total[] {
    const [longitude = null, latitude = null] =
      coordinatesOf(this.density.peak()?.point ?? null) ?? []
    return [
      ['hotspot', 'longitude', longitude],
      ['hotspot', 'latitude', latitude],
    ]
  }

  describe(point: MapPoint, { coordinatesOf }: ExportContext): ExportedAnswer {
    return { answer: null, coordinates: coordinatesOf(point) }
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

/** Each pin has an id of its own, since a dome lets a marker that is set again glide there. */
export function pinMarker({ number, point: { u, v } }: Pin): Marker {
  return Marker.parse({ id: `${DIRECTOR_ID_PREFIX}pin-${number}`, u, v, ...PIN_LOOK })
}

export const GRID_SIZE = 128
/** In cells. */
const REACH = 12
/** The grid is square and the map 4:3, and a lone answer should be round on the ground. */
const CELL_WIDTH = 4 / 3
const WEIGHT = 1024

/** A bell that falls to nothing at its rim. Whole numbers, so that taking one away is exact. */
const BELL = Array.from({ length: REACH * REACH }, (_, squared) =>
  Math.round(WEIGHT * (1 - squared / (REACH * REACH)) ** 3),
)

const cellOf = (share: number): number => Math.min(GRID_SIZE - 1, Math.floor(share * GRID_SIZE))
const centreOf = (cell: number): number => (cell + 0.5) / GRID_SIZE

/** How thickly points lie over the map, row by row from the north-west. */
export class DensityGrid {
  readonly cells = new Int32Array(GRID_SIZE * GRID_SIZE)

  add({ u, v }: MapPoint, change: number): void {
    const [column, row] = [cellOf(u), cellOf(v)]
    const [left, right] = [Math.max(0, column - REACH), Math.min(GRID_SIZE - 1, column + REACH)]
    const [top, bottom] = [Math.max(0, row - REACH), Math.min(GRID_SIZE - 1, row + REACH)]
    for (let y = top; y <= bottom; y++) {
      for (let x = left; x <= right; x++) {
        const squared = Math.round(((x - column) * CELL_WIDTH) ** 2) + (y - row) ** 2
        if (squared >= BELL.length) continue
        const at = y * GRID_SIZE + x
        this.cells[at] = (this.cells[at] ?? 0) + change * (BELL[squared] ?? 0)
      }
    }
  }

  /** The densest cell, or `undefined` if there are no points. */
  peak(): { point: MapPoint; density: number } | undefined {
    const density = this.cells.reduce((most, cell) => Math.max(most, cell))
    if (density === 0) return undefined
    const at = this.cells.indexOf(density)
    const point = { u: centreOf(at % GRID_SIZE), v: centreOf(Math.floor(at / GRID_SIZE)) }
    return { point, density }
  }
}

const LEVELS = 96
/** The heat's exponent is below 1, so that a lone answer still glows beside a crowd. */
const CONTRAST = 0.65

/** The heat's colours. Only the very peak is bright, since bright areas wash out a dome. */
const RAMP: readonly Rgba[] = [
  [70, 30, 160, 0],
  [110, 40, 190, 150],
  [200, 45, 150, 205],
  [250, 90, 70, 228],
  [255, 170, 50, 240],
  [255, 240, 170, 248],
]

const PALETTE = Array.from({ length: LEVELS }, (_, level): Rgba => {
  const position = (level / (LEVELS - 1)) * (RAMP.length - 1)
  const channel = (at: number): number => {
    const from = RAMP[Math.floor(position)]?.[at] ?? 0
    const to = RAMP[Math.ceil(position)]?.[at] ?? 0
    return Math.round(from + (to - from) * (position % 1))
  }
  return [channel(0), channel(1), channel(2), channel(3)]
})

/** The density as a layer over the whole map, or none while there are no answers. */
export function heatLayers(grid: DensityGrid): Layer[] {
  const peak = grid.peak()
  if (!peak) return []
  const pixels = Uint8Array.from(grid.cells, (density) =>
    Math.round((LEVELS - 1) * (density / peak.density) ** CONTRAST),
  )
  const base64 = palettePng(GRID_SIZE, pixels, PALETTE).toString('base64')
  return [Layer.parse({ type: 'base64', id: `${DIRECTOR_ID_PREFIX}heat`, base64, emission: 1 })]
}
