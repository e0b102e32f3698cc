// Whether a place can take a guest's piece. A `PlanRequest` is not held to this: its sender decides.
import { lineLength } from '@/lib/geometry/line'
import { between, type PlanePoint } from '@/lib/geometry/point'
import type { Change } from '@/lib/protocol/plan'
import { affectedBy, footprintOf, lineOf, overlapTest, platformOf } from './footprints'
import type { Site } from './site'
import { COVER, WAY_USE } from './site-file'
import { isVast } from './standing'

const SHORTEST_LINE_M = 5

/** By a word that a phone can translate. */
export const SITING_PROBLEMS = {
  water: 'That place is in the water',
  'no-building': 'There is no building there',
  'no-way': 'There is no street or path near that place',
  'no-cars': 'There is no street with cars there',
  'too-short': 'The two ends are too close together',
  'end-in-water': 'A bridge must start and end on land',
} as const
export type SitingProblem = keyof typeof SITING_PROBLEMS

export function sitingProblem(change: Change, site: Site): SitingProblem | undefined {
  const isWet = (point: PlanePoint): boolean => site.coverAt(point) === COVER.water
  if ('line' in change) {
    const line = lineOf(change, site)
    if (lineLength(line) < SHORTEST_LINE_M) return 'too-short'
    const ends = [...line.slice(0, 1), ...line.slice(-1)]
    return change.kind === 'bridge' && ends.some(isWet) ? 'end-in-water' : undefined
  }

  const at = site.toMetres(change)
  if (isWet(at)) return 'water'
  switch (change.kind) {
    case 'building': {
      // A corner may hang over a quay, but a house cannot stand on a bridge.
      const corners = footprintOf(change, site).map((corner) => between(at, corner, 0.8))
      return corners.filter(isWet).length > 1 ? 'water' : undefined
    }
    case 'raise':
    case 'clear':
      return isVast(change, site) || affectedBy(change, site).length > 0 ? undefined : 'no-building'
    case 'stop':
      return platformOf(change, site) ? undefined : 'no-way'
    case 'calm':
      return site.nearestWay(at, WAY_USE.driving, change.radiusM) ? undefined : 'no-cars'
    default:
      return undefined
  }
}

/** These lie over or among other things, and so are in the way only of their own kind. */
const SHARES_GROUND = new Set<Change['kind']>(['trees', 'calm', 'stop', 'wall', 'bridge'])

/** Whether two changes want the same ground, so that only one of them can be built. */
export function changesClash(a: Change, b: Change, site: Site): boolean {
  if (a.kind !== b.kind && (SHARES_GROUND.has(a.kind) || SHARES_GROUND.has(b.kind))) return false
  // Walls may join and cross.
  return a.kind !== 'wall' && overlapTest(footprintOf(a, site))([footprintOf(b, site)])
}
