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

/** Broad, flat-bottomed hollows among the houses, where rain gathers. The first only levels the stadium. */
// prettier-ignore
const HOLLOWS: [x: number, y: number, radius: number, depth: number][] = [
  [-872, -215, 100, 0], [-470, -560, 70, 2], // Lindparken.
  [-570, -230, 95, 1.6], [-200, -600, 90, 1.6], [130, -590, 85, 1.4], // South of the river.
  [590, 220, 90, 1.6], [-150, 110, 80, 1.3], // Österstaden, and the old town.
]
const GRADES = { town: 0.115, forest: 0.32 }
/** The railway keeps a gentle grade, in cuttings and on banks. */
const TRACK = { station: 13, grade: 0.02, levelM: 300, bedM: 20, slopeM: 170, southernmost: 430 }

interface TownWaters {
  /** The outline of the river and bay, and those of their islands. */
  shores: Ring[]
  moat: Ring
  ponds: Ring[]
}

/** The town's ground: a river valley between wooded hills, which opens on a low harbour. */
export function shapeLandscape(random: TownRandom, waters: TownWaters): Elevation {
  const fromRiver = distancesFrom(waters.shores)
  const land = layLand(fromRiver, random)
  const basins = [
    { away: distancesFrom([waters.moat]), level: MOAT_LEVEL_M, bank: QUAYS.height, reach: 150 },
    ...waters.ponds.map((pond) => ({
      away: distancesFrom([pond]),
      level: least(pond.map((point) => land.get(land.cellAt(point)))) - 0.5,
      bank: 0.5,
      reach: 60,
    })),
  ]

  const ground = toHeightGrid(
    land.map((own, post) => {
      const [point, inland] = [land.middleOf(post), fromRiver.heights[post] ?? 0]
      if (inland === 0) return riverLevel(point)
      const crags = CRAGS.map(
        ([x, y, top, foot, height]) => height * smoothstep(foot, top, distance(point, [x, y])),
      )
      const dug = basins.reduce((height, { away, level, bank, reach }) => {
        const metres = away.heights[post] ?? 0
        return metres === 0 ? level : mix(level + bank, height, smoothstep(0, reach, metres))
      }, own)
      return withTrack(dug, point, 2 * TRACK.bedM) + sum(crags) * smoothstep(0, 16, inland)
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

/** The height of dry land, as if there were no water in it. */
function layLand(fromRiver: HeightGrid, random: TownRandom): Grid {
  const [swell, knolls] = [random.field(520), random.field(210)]
  const roughen = random.warp(45, 330)
  const bell = (point: PlanePoint, middle: PlanePoint, radius: number): number =>
    Math.exp(-((distance(point, middle) / radius) ** 2))

  const natural = new Grid(FRAME, FRAME.widthM / CELL_M)
  for (const post of natural.values.keys()) {
    const [point, inland] = [natural.middleOf(post), fromRiver.heights[post] ?? 0]
    const plain = mix(
      QUAYS.height + QUAYS.grade * inland,
      HARBOUR.height + HARBOUR.grade * inland,
      smoothstep(HARBOUR.far, HARBOUR.near, distance(point, HARBOUR.middle)),
    )
    const rough = roughen(point)
    const hills = sum(HILLS.map(([x, y, radius, height]) => height * bell(rough, [x, y], radius)))
    const relief = hills * (1 + 0.2 * swell(point) + 0.06 * knolls(point))
    const height = riverLevel(point) + plain + relief * smoothstep(10, 230, inland)
    natural.values[post] = withTrack(height, point, TRACK.slopeM)
  }

  const graded = blur(limitGrade(natural), 3 * CELL_M)
  return graded.map((own, post) =>
    HOLLOWS.reduce((height, [x, y, radius, depth]) => {
      const away = distance(graded.middleOf(post), [x, y]) / radius
      if (away > 3) return height
      const level = mix(height, graded.get(graded.cellAt([x, y])), smoothstep(2.6, 1.1, away))
      const fromMiddle = distance(roughen(graded.middleOf(post)), roughen([x, y])) / radius
      return level - depth * smoothstep(1.15, 0.55, fromMiddle)
    }, own),
  )
}

function withTrack(height: number, point: PlanePoint, reach: number): number {
  if (point[1] < TRACK.southernmost - reach) return height
  const track = TRACK.station + TRACK.grade * Math.max(0, Math.abs(point[0]) - TRACK.levelM)
  return mix(height, track, smoothstep(reach, TRACK.bedM, distanceToLine(RAILWAY, point)))
}

/** Cuts the hills back until streets can climb them. The forest in the north-west may be steeper. */
function limitGrade(land: Grid): Grid {
  const { width, values } = land
  const rises = land.map((_, post) => {
    const [x, y] = land.middleOf(post)
    return (
      CELL_M * mix(GRADES.town, GRADES.forest, smoothstep(-650, -850, x) * smoothstep(550, 700, y))
    )
  })
  for (const step of [1, -1]) {
    for (
      let post = step > 0 ? 0 : values.length - 1;
      post >= 0 && post < values.length;
      post += step
    ) {
      for (const [across, down] of [
        [step, 0],
        [0, step],
        [step, step],
        [-step, step],
      ] as const) {
        const column = (post % width) - across
        const other =
          column >= 0 && column < width ? values[post - across - down * width] : undefined
        const most = (other ?? Infinity) + rises.get(post) * Math.hypot(across, down)
        values[post] = Math.min(land.get(post), most)
      }
    }
  }
  return land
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
