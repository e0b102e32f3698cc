import { edgesOf, lineOf, type Edge } from '@/lib/city/town/geometry/planar-graph'
import { mix } from '@/lib/city/town/geometry/point'
import { at, runs } from '@/lib/city/town/lists'
import type { Site } from '@/lib/city/town/site'
import type { MainStreet } from './main-streets'

/** Draws streets with a shared point at every junction, and a bridge wherever one is over water. */
export function drawStreets(site: Site, streets: MainStreet[]): void {
  const isWet = ({ from, to, source }: Edge<MainStreet>): boolean =>
    source.bridge !== undefined && site.isWater(mix(from, to, 0.5))

  for (const run of runs(
    edgesOf(streets),
    (a, b) => a.source === b.source && isWet(a) === isWet(b),
  )) {
    const { type, name, bridge } = at(run, 0).source
    const span = isWet(at(run, 0)) ? { bridge: 'yes', layer: 1, name: bridge } : {}
    site.addLine(lineOf(run), { ...type.tags, width: type.width, name, ...span })
  }
}
