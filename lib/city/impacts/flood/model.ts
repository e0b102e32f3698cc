// The depth of a flood: the deeper of the risen waters and the rain, which are found apart.
import { eachCellAround } from '@/lib/city/impacts/cells'
import type { LayoutDifference } from '@/lib/city/impacts/difference'
import type { Assessment, ImpactModel } from '@/lib/city/impacts/impact-model'
import { OCCUPANT, type CityLayout } from '@/lib/city/impacts/layout'
import type { SurveyedBuilding } from '@/lib/city/impacts/survey'
import type { Grid } from '@/lib/city/raster/grid'
import { FLAT_CITY_REASON } from '@/lib/protocol/impacts'
import type { Flood } from '@/lib/protocol/plan'
import { Drainage } from './hollows'
import { settleRain } from './rain'
import { RunoffShares } from './runoff'
import { RisingWaters } from './waters'

const WET_WALL_M = 0.1
const NO_DEPTHS = new Float32Array(0)

export const flood: ImpactModel = {
  missing: ({ terrain }) => (terrain ? undefined : FLAT_CITY_REASON),
  assess(layout) {
    const waters = once(() => new RisingWaters(layout.survey))
    const cover = once(() => new RunoffShares(layout.survey))
    return new FloodAssessment(layout, { waters, cover, drainage: drainageOf(layout, waters) })
  },
}

/** Made when a flood first needs them, and shared by the layouts that they hold for. */
interface Groundwork {
  waters: () => RisingWaters
  cover: () => RunoffShares
  drainage: () => Drainage
}

/** The depths that were last asked for, and the level or the rain that gave them. */
interface KnownDepths {
  amount: number
  depths: Float32Array
}

function once<Made>(make: () => Made): () => Made {
  let made: Made | undefined
  return () => (made ??= make())
}

function drainageOf(layout: CityLayout, waters: () => RisingWaters): () => Drainage {
  return once(() => new Drainage(layout, waters().isLarge))
}

class FloodAssessment implements Assessment {
  constructor(
    private readonly layout: CityLayout,
    private readonly groundwork: Groundwork,
    private risen?: KnownDepths,
    private rained?: KnownDepths,
  ) {}

  figure(water: Flood): number {
    if (water.levelM === 0 && water.rainMm === 0) return 0
    return this.layout.residentsWhere((building) => this.isBadlyOff(building, water))
  }

  /** The depth of a pond is not at anyone's wall, and nor is that at the foot of a quay. */
  isBadlyOff({ rim }: SurveyedBuilding, { levelM, rainMm }: Flood): boolean {
    const { occupant, ground, survey } = this.layout
    const [risen, rained] = [this.risenBy(levelM), this.rainedOn(rainMm)]
    return rim.some((cell) => {
      const depthM = Math.max(risen[cell] ?? 0, rained[cell] ?? 0)
      if (depthM <= WET_WALL_M || occupant[cell] !== OCCUPANT.none) return false
      const dugM = survey.ground.get(cell) - ground.get(cell)
      return depthM - dugM > WET_WALL_M && !this.isAtWater(cell)
    })
  }

  private isAtWater(cell: number): boolean {
    const { ground, isWater } = this.layout.survey
    return someAround(ground, cell, (near) => isWater[near] === 1)
  }

  map({ levelM, rainMm }: Flood): Grid {
    const [risen, rained] = [this.risenBy(levelM), this.rainedOn(rainMm)]
    return this.layout.ground.map((_, cell) => Math.max(risen[cell] ?? 0, rained[cell] ?? 0))
  }

  update(difference: LayoutDifference): Assessment {
    const { now, cells } = difference
    const { groundwork } = this
    const isReshaped = difference.touches('walls', 'ponds')
    const isRecovered = isReshaped || cells.length > 0 || difference.touches('parks', 'groves')
    return new FloodAssessment(
      now,
      isReshaped ? { ...groundwork, drainage: drainageOf(now, groundwork.waters) } : groundwork,
      difference.touches('walls') || this.hasRisenNear(cells) ? undefined : this.risen,
      isRecovered ? undefined : this.rained,
    )
  }

  private hasRisenNear(cells: readonly number[]): boolean {
    const depths = this.risen?.depths ?? NO_DEPTHS
    const isWet = (cell: number): boolean => (depths[cell] ?? 0) > 0
    return cells.some((cell) => this.isAtWater(cell) || someAround(this.layout.ground, cell, isWet))
  }

  private risenBy(levelM: number): Float32Array {
    if (levelM === 0) return NO_DEPTHS
    if (this.risen?.amount !== levelM) {
      this.risen = { amount: levelM, depths: this.groundwork.waters().risen(this.layout, levelM) }
    }
    return this.risen.depths
  }

  private rainedOn(rainMm: number): Float32Array {
    if (rainMm === 0) return NO_DEPTHS
    if (this.rained?.amount !== rainMm) {
      const { layout, groundwork } = this
      const runoff = groundwork.cover().runoffIn(layout)
      const { depths } = settleRain(groundwork.drainage(), layout.occupant, runoff, rainMm / 1000)
      this.rained = { amount: rainMm, depths }
    }
    return this.rained.depths
  }
}

/** Whether a cell, or one of the eight around it, passes a test. */
function someAround(grid: Grid, cell: number, test: (cell: number) => boolean): boolean {
  let passes = test(cell)
  eachCellAround(grid, cell, (next) => (passes ||= test(next)))
  return passes
}
