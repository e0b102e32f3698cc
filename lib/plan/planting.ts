// Where a park, a pond and a grove put their paths and trees. The same change always gives the same.
import { boxAround } from '@/lib/geometry/box'
import { distanceToLine, evenStations, type Polyline } from '@/lib/geometry/line'
import { hashPlace, mix } from '@/lib/geometry/numbers'
import { distance, moved, quarterTurn, type PlanePoint } from '@/lib/geometry/point'
import type { Site } from './site'
import { WAY_USE } from './site-file'

export const PARK_PATH_M = 3
const SPACING_M = { park: 10, grove: 11, street: 11 }
/** One change plants about this many at most, more thinly if it is large. */
const MOST_IN_ONE = 1500

export interface NewTree {
  id: string
  at: PlanePoint
  heightM: number
  radiusM: number
}

interface Plot {
  id: string
  at: PlanePoint
  radiusM: number
}

/** A winding round walk, and paths that lead in to it from the rim. */
export function parkPaths({ at, radiusM }: Plot): Polyline[] {
  const turn = hashPlace(at) * 2 * Math.PI
  const polar = (angle: number, share: number): PlanePoint =>
    moved(at, [Math.cos(angle + turn), Math.sin(angle + turn)], radiusM * share)
  const walkShare = (angle: number): number => 0.56 + 0.07 * Math.sin(3 * angle)
  const steps = (count: number): number[] =>
    Array.from({ length: count + 1 }, (_, step) => step / count)

  const walk = steps(48).map((share) => polar(share * 2 * Math.PI, walkShare(share * 2 * Math.PI)))
  const entrances = [0.4, 2, 3.5, 5.1].map((angle) =>
    steps(6).map((share) => polar(angle + 0.3 * share ** 2, mix(walkShare(angle), 1, share))),
  )
  return [walk, ...entrances]
}

/** Trees stand thickest at the rim, and leave a lawn in the middle. */
export function plantPark(park: Plot & { paths: Polyline[] }): NewTree[] {
  return scatter(park, SPACING_M.park)
    .filter((at) => hashPlace(at, 4) < mix(-0.25, 1.05, distance(at, park.at) / park.radiusM))
    .filter((at) => park.paths.every((path) => distanceToLine(path, at) > PARK_PATH_M))
    .map((at) => grow(park.id, at, 13))
}

export function plantPond(pond: Plot): NewTree[] {
  return scatter(pond, SPACING_M.park)
    .filter((at) => hashPlace(at, 4) < 0.55)
    .map((at) => grow(pond.id, at, 9))
}

export function plantGrove(grove: Plot, site: Site): NewTree[] {
  const kerbs = site
    .waysIn(boxAround([grove.at], grove.radiusM))
    .filter(({ uses }) => uses & WAY_USE.driving)
    .flatMap(({ ends, widthM }) =>
      evenStations(ends, SPACING_M.street).flatMap(({ point, forward }) =>
        [-1, 1].map((side) => moved(point, quarterTurn(forward), side * (widthM / 2 + 2))),
      ),
    )
    .filter((at) => distance(at, grove.at) <= grove.radiusM)
    .slice(0, MOST_IN_ONE)
  const open = scatter(grove, SPACING_M.grove).filter((at) => hashPlace(at, 4) < 0.7)
  return [...kerbs, ...open].map((at) => grow(grove.id, at, 11))
}

function scatter({ at, radiusM }: Plot, leastSpacingM: number): PlanePoint[] {
  const spacingM = Math.max(leastSpacingM, radiusM * Math.sqrt(Math.PI / MOST_IN_ONE))
  const points: PlanePoint[] = []
  // The rows belong to the map, so that plots which overlap do not plant twice as thickly.
  const first = (middle: number): number => Math.floor((middle - radiusM) / spacingM) * spacingM
  for (let z = first(at[1]); z < at[1] + radiusM; z += spacingM) {
    for (let x = first(at[0]); x < at[0] + radiusM; x += spacingM) {
      points.push([x + hashPlace([x, z], 2) * spacingM, z + hashPlace([x, z], 3) * spacingM])
    }
  }
  return points.filter((point) => distance(point, at) < radiusM - 1)
}

function grow(id: string, at: PlanePoint, usualHeightM: number): NewTree {
  const heightM = usualHeightM * mix(0.75, 1.25, hashPlace(at))
  return { id, at, heightM, radiusM: heightM * mix(0.32, 0.42, hashPlace(at, 1)) }
}
