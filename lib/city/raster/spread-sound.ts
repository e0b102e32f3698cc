import { Grid } from './grid'

const DIRECTIONS = 32
/** The share of sound that passes through one metre of building. */
const THROUGH_A_METRE = 0.7
/** The share that finds its way over and around any building, which caps shielding at 15 dB. */
const AROUND = 0.03

/**
 * Sound thins as 1/r², and a fan of rays thins as 1/r by itself. The other 1/r is close to a sum of
 * exponentials with these ranges, and an exponential can be carried along a ray cell by cell.
 */
const RANGE_RATIO = 6
const RANGES_M = [6, 6 * RANGE_RATIO, 6 * RANGE_RATIO ** 2] as const

/** Sums, for each cell, the power of every source over its squared distance, less shielding. */
export function spreadSound(power: Grid, buildings: Grid): Grid {
  const heard = new Grid(power.frame, power.width)
  for (let turn = 0; turn < DIRECTIONS; turn++) {
    sweep(((turn + 0.5) / DIRECTIONS) * 2 * Math.PI, power, buildings, heard)
  }
  const scale = ((2 * Math.PI) / DIRECTIONS) * (Math.log(RANGE_RATIO) / power.cellM ** 2)
  return heard.map((energy) => energy * scale)
}

/** Carries sound along parallel rays that between them pass through every cell once. */
function sweep(angle: number, power: Grid, buildings: Grid, heard: Grid): void {
  const { width, height, cellM } = power
  const [east, south] = [Math.cos(angle), Math.sin(angle)]
  const isLevel = Math.abs(east) > Math.abs(south)
  const [steps, lanes] = isLevel ? [width, height] : [height, width]
  const [stepStride, laneStride] = isLevel ? [1, width] : [width, 1]
  const [ahead, aside] = isLevel ? [east, south] : [south, east]

  const stepM = cellM / Math.abs(ahead)
  const [nearKept = 0, midKept = 0, farKept = 0] = RANGES_M.map((range) => Math.exp(-stepM / range))
  const blocked = 1 - THROUGH_A_METRE ** stepM
  const drifts = Int32Array.from({ length: steps }, (_, step) =>
    Math.round((step * aside) / Math.abs(ahead)),
  )
  const drift = drifts[steps - 1] ?? 0

  for (let start = Math.min(0, -drift); start < lanes + Math.max(0, -drift); start++) {
    let near = 0
    let mid = 0
    let far = 0
    let unshielded = 0
    for (let step = 0; step < steps; step++) {
      const lane = start + (drifts[step] ?? 0)
      if (lane < 0 || lane >= lanes) continue
      const cell = (ahead > 0 ? step : steps - 1 - step) * stepStride + lane * laneStride
      const source = power.get(cell)
      const passed = 1 - blocked * buildings.get(cell)
      near = near * nearKept * passed + source * (1 - nearKept)
      mid = mid * midKept * passed + source * (1 - midKept)
      far = far * farKept * passed + source * (1 - farKept)
      unshielded = unshielded * farKept + source * (1 - farKept)
      heard.add(cell, near + mid + far + unshielded * AROUND)
    }
  }
}
