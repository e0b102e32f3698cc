// What it would cost to hide each part of the picture, judged by rays into the city.
import { Vector2, Vector3, type Box2, type Ray } from 'three'
import { times } from '@/lib/geometry/lists'
import { clamp, smoothstep, sum } from '@/lib/geometry/numbers'
import type { SignSurface } from './card'

/** Something that is built or proposed, as a rod with round ends. */
export interface PlanSubject {
  from: Vector3
  to: Vector3
  radiusM: number
  /** Of hiding it. Hiding plain city costs 1. */
  cost: number
}

/** The city from one place. */
export interface CitySight {
  focus: Vector3
  /** Through a point of the picture, from -1 to 1. */
  rayThrough(point: Vector2): Ray
  meetsCity(ray: Ray): boolean
}

const [COLUMNS, ROWS] = [52, 26]
const WORST_SHARE = 0.08
const FOCUS_COST = 400
/** The blocks around the focus matter more than the rest, out to this many times its angle. */
const SURROUNDINGS = { reach: 3, cost: 1.5 }
/** However many proposals lie on one spot, it counts less than the focus. */
const MOST_SUBJECT_COST = 80

/** A cost for each cell of a surface's area. It is 0 over the sky. */
export class CoverCosts {
  private readonly cells = new Float32Array(COLUMNS * ROWS)
  private readonly cellSize: Vector2

  constructor(private readonly surface: SignSurface) {
    this.cellSize = surface.area.getSize(new Vector2()).divide(new Vector2(COLUMNS, ROWS))
  }

  /** A camera that moves on has several sights, each with its `share` of the whole. */
  add(sight: CitySight, subjects: readonly PlanSubject[], share = 1): void {
    const { surface, cellSize } = this
    const rayAt = (column: number, row: number): Ray => {
      const point = new Vector2(column + 0.5, row + 0.5).multiply(cellSize).add(surface.area.min)
      return sight.rayThrough(surface.toPicture(point))
    }
    // A subject that is smaller than a cell must not slip between the rays.
    const cellAngle = rayAt(0, 0).direction.clone().angleTo(rayAt(1, 1).direction) / 2

    for (const [at, cost] of this.cells.entries()) {
      const ray = rayAt(at % COLUMNS, Math.floor(at / COLUMNS))
      const hidden = subjects.filter((subject) => passesThrough(ray, subject, cellAngle))
      const ofSubjects = Math.min(MOST_SUBJECT_COST, sum(hidden.map((subject) => subject.cost)))
      const ofFocus = focusCost(ray, sight.focus, surface.focusAngle)
      this.cells[at] = cost + share * (Number(sight.meetsCity(ray)) + ofSubjects + ofFocus)
    }
  }

  /** The mean of the cells that the boxes touch, and some of the worst, which a large sign would dilute. */
  under(boxes: readonly Box2[]): number {
    const { cellSize, cells } = this
    const { min: origin } = this.surface.area
    const columnOf = (x: number): number =>
      clamp(Math.floor((x - origin.x) / cellSize.x), 0, COLUMNS - 1)
    const rowOf = (y: number): number => clamp(Math.floor((y - origin.y) / cellSize.y), 0, ROWS - 1)
    let [total, count, worst] = [0, 0, 0]
    for (const { min, max } of boxes) {
      const [first, last] = [columnOf(min.x), columnOf(max.x)]
      for (let row = rowOf(min.y); row <= rowOf(max.y); row++) {
        for (let column = first; column <= last; column++) {
          const cost = cells[row * COLUMNS + column] ?? 0
          total += cost
          worst = Math.max(worst, cost)
        }
        count += last - first + 1
      }
    }
    return total / count + WORST_SHARE * worst
  }
}

const towards = new Vector3()

function focusCost(ray: Ray, focus: Vector3, focusAngle: number): number {
  const away = ray.direction.angleTo(towards.subVectors(focus, ray.origin)) / focusAngle
  return away < 1
    ? FOCUS_COST * (3 - 2 * away)
    : SURROUNDINGS.cost * smoothstep(SURROUNDINGS.reach, 1, away)
}

function passesThrough(ray: Ray, { from, to, radiusM }: PlanSubject, slackAngle: number): boolean {
  const missM = Math.sqrt(Math.max(0, ray.distanceSqToSegment(from, to, towards)))
  return missM < radiusM + slackAngle * towards.distanceTo(ray.origin)
}

/** Each step of a ray is this much longer than the last, from the first. */
const MARCH = { firstM: 4, growth: 1.18, steps: 52 }
const RANGES_M = times(MARCH.steps, (step) => MARCH.firstM * MARCH.growth ** step)

/** Whether the first roof or ground that a ray meets is on the map. */
export function meetsMap(
  { origin, direction }: Ray,
  map: { widthM: number; heightM: number },
  topAt: (x: number, z: number) => number,
): boolean {
  for (const rangeM of RANGES_M) {
    const [x, z] = [origin.x + direction.x * rangeM, origin.z + direction.z * rangeM]
    if (origin.y + direction.y * rangeM > topAt(x, z)) continue
    return Math.abs(x) < map.widthM / 2 && Math.abs(z) < map.heightM / 2
  }
  return false
}
