import { blur, depthInside } from '@/lib/city/raster/filters'
import { cellsInside, Grid } from '@/lib/city/raster/grid'
import type { Elevation } from '@/lib/city/source'
import { toHeightGrid } from '@/lib/city/terrain/posts'
import type { HeightGrid } from '@/lib/geometry/height-grid'
import { distanceToLine } from '@/lib/geometry/line'
import { clamp, least, mix, smoothstep, sum } from '@/lib/geometry/numbers'
import { distance, type PlanePoint } from '@/lib/geometry/point'
import type { Ring } from '@/lib/geometry/polygon'
import { RAILWAY } from './layout/street-plan'
import { fromPosition, marginOf } from './map-box'
import type { TownRandom } from './random'

const CELL_M = 8
const FRAME = { latitude: 0, longitude: 0, widthM: 2400 + CELL_M, heightM: 1800 + CELL_M }

/** The river is at sea level through the town, and falls over the rapids by the mills. */
const RAPIDS = { fromX: -1000, toX: -650, fallM: 3 }
const MOAT_LEVEL_M = 0.4
/** Metres over the water at the shore, and more for each metre inland. */
const QUAYS = { height: 2.45, grade: 0.013 }
/** This quarter alone is low enough for a 2 m storm surge. */
const HARBOUR = {
  height: 1.3,
  grade: 0.0022,
  middle: [700, -300] as PlanePoint,
  near: 400,
  far: 620,
}

// prettier-ignore
const HILLS: [x: number, y: number, radius: number, height: number][] = [
  [-880, 1000, 290, 80], [-430, 960, 240, 24], [-1250, 40, 290, 60], // The valley's two sides.
  [1180, 860, 330, 72], [640, 1040, 240, 26], [1060, 250, 200, 22], // Åsen and Solhöjden.
  [-1020, -800, 400, 56], [-250, -960, 290, 30], [230, -900, 190, 18], // The southern ridge.
  [-620, 370, 150, 14], [70, 70, 190, 11], // Kvarnbacken, and the cathedral's rise.
]

/** Rocks that rise straight from the water: the castle hill, and the largest skerry. */
// prettier-ignore
const CRAGS: [x: number, y: number, top: number, foot: number, height: number][] = [
  [34, -320, 52, 80, 14], [1060, -790, 0, 95, 9],
]

/** Ground that dips, so that rain gathers. */
// prettier-ignore
const HOLLOWS: [x: number, y: number, radius: number, depth: number][] = [
  [-470, -560, 150, 5], [640, 230, 110, 2.2], [-570, -250, 130, 3.5], [-90, -640, 110, 3.5], [480, 400, 120, 2.5],
]
const STADIUM = { middle: [-872, -215] as PlanePoint, level: 95, slope: 290 }
/** The railway keeps a gentle grade, in cuttings and on banks. */
const TRACK = { station: 13, grade: 0.02, levelM: 300, bedM: 20, slopeM: 170 }

interface TownWaters {
  /** The outline of the river and bay, and those of their islands. */
  shores: Ring[]
  moat: Ring
  ponds: Ring[]
}

/** The town's ground: a river valley between wooded hills, which opens on a low harbour. */
export function shapeLandscape(random: TownRandom, waters: TownWaters): Elevation {
  const fromRiver = distancesFrom(waters.shores)
  const land = landAround(fromRiver, random)
  const basins = [
    { away: distancesFrom([waters.moat]), level: MOAT_LEVEL_M, bank: QUAYS.height, reach: 150 },
    ...waters.ponds.map((pond) => ({
      away: distancesFrom([pond]),
      level: least(pond.map(land)),
      bank: 0.8,
      reach: 70,
    })),
  ]

  const posts = new Grid(FRAME, FRAME.widthM / CELL_M)
  const ground = toHeightGrid(
    posts.map((_, post) => {
      const point = posts.middleOf(post)
      if (fromRiver.heights[post] === 0) return riverLevel(point)
      return basins.reduce((height, { away, level, bank, reach }) => {
        const metres = away.heights[post] ?? 0
        return metres === 0 ? level : mix(level + bank, height, smoothstep(0, reach, metres))
      }, land(point))
    }),
  )
  const beyond = countryAround(ground, random)
  return {
    cellM: CELL_M,
    heightAt(position) {
      const point = fromPosition(position)
      return marginOf(point) >= 0 ? ground.heightAt(...point) : beyond(point)
    },
  }
}

/** Returns the height of dry land. */
function landAround(fromRiver: HeightGrid, random: TownRandom): (point: PlanePoint) => number {
  const [swell, knolls] = [random.field(520), random.field(210)]
  const roughen = random.warp(45, 330)

  function natural(point: PlanePoint): number {
    const inland = fromRiver.heightAt(...point)
    const plain = mix(
      QUAYS.height + QUAYS.grade * inland,
      HARBOUR.height + HARBOUR.grade * inland,
      smoothstep(HARBOUR.far, HARBOUR.near, distance(point, HARBOUR.middle)),
    )
    const rough = roughen(point)
    const bell = ([x = 0, y = 0, radius = 1, height = 0]: number[]): number =>
      height * Math.exp(-((distance(rough, [x, y]) / radius) ** 2))
    const hills = sum(HILLS.map(bell)) * (1 + 0.2 * swell(point) + 0.06 * knolls(point))
    const crags = CRAGS.map(
      ([x, y, top, foot, height]) => height * smoothstep(foot, top, distance(point, [x, y])),
    )
    const relief = (hills - sum(HOLLOWS.map(bell))) * smoothstep(10, 230, inland)
    return riverLevel(point) + plain + relief + sum(crags) * smoothstep(0, 16, inland)
  }

  const pitch = natural(STADIUM.middle)
  return (point) => {
    const levelling = smoothstep(STADIUM.slope, STADIUM.level, distance(point, STADIUM.middle))
    const track = TRACK.station + TRACK.grade * Math.max(0, Math.abs(point[0]) - TRACK.levelM)
    const fromTrack = point[1] > 250 ? distanceToLine(RAILWAY, point) : Infinity
    const height = mix(natural(point), pitch, levelling)
    return mix(height, track, smoothstep(TRACK.slopeM, TRACK.bedM, fromTrack))
  }
}

function riverLevel([x]: PlanePoint): number {
  return RAPIDS.fallM * smoothstep(RAPIDS.toX, RAPIDS.fromX, x)
}

/** Metres from water with these shores. The grid's second axis runs north, as the plan's does. */
function distancesFrom([outline = [], ...islands]: Ring[]): HeightGrid {
  const land = new Grid(FRAME, FRAME.widthM / CELL_M).map(() => 1)
  for (const post of cellsInside([outline, ...islands], land)) land.values[post] = 0
  const rough = depthInside(land)
  const soft = blur(rough, 3 * CELL_M)
  // Far from the water, the creases where two shores are equally near would show as ridges.
  return toHeightGrid(
    rough.map((metres, post) => mix(metres, soft.get(post), smoothstep(30, 90, metres))),
  )
}

const COUNTRY = { hillsM: 300, risesOverM: 2200, meanderShare: 0.35 }

/** Past the map the coast and the valley wind on, between higher hills. */
function countryAround(ground: HeightGrid, random: TownRandom): (point: PlanePoint) => number {
  const [ranges, ridges] = [random.field(4200), random.field(1300)]
  const meander = random.warp(1, 2600)
  return (point) => {
    const out = -marginOf(point)
    const [east, north] = meander(point)
    const sway = clamp(out * COUNTRY.meanderShare, 0, 700)
    const edge = ground.heightAt(mix(point[0], east, sway), mix(point[1], north, sway))
    const hills = COUNTRY.hillsM * (0.45 + 0.4 * ranges(point) + 0.15 * ridges(point))
    return (
      edge + Math.max(0, hills) * smoothstep(0, COUNTRY.risesOverM, out) * smoothstep(3, 30, edge)
    )
  }
}
