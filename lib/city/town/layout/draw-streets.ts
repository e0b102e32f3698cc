import { lineLength, type Line } from '@/lib/city/geometry/line'
import { between } from '@/lib/city/geometry/point'
import { closed, type Ring } from '@/lib/city/geometry/ring'
import { stationsAlong } from '@/lib/city/geometry/stations'
import { at, runs } from '@/lib/city/lists'
import { alongside } from '@/lib/city/town/drafting/curve'
import { edgesOf, lineOf, type Edge } from '@/lib/city/town/drafting/planar-graph'
import { plantRow } from '@/lib/city/town/greenery'
import { marginOf } from '@/lib/city/town/map-box'
import type { Site } from '@/lib/city/town/site'
import type { Street } from './street-classes'

type Piece = Edge<{ line: Line; street?: Street }>

/** Spans shorter than this cross the moat, and have no name of their own. */
const RIVER_SPAN_M = 40
const LAMP_SPACING_M = 28

/** Draws streets with a shared point at every junction, and a bridge wherever one is over water. */
export function drawStreets(site: Site, streets: Street[], shores: Ring[]): void {
  const pieces: Piece[] = edgesOf([
    ...streets.map((street) => ({ line: street.line, street })),
    ...shores.map((shore) => ({ line: closed(shore) })),
  ])
  const wet = new Set(pieces.filter(({ from, to }) => site.isWater(between(from, to, 0.5))))

  for (const run of runs(pieces, (a, b) => a.source === b.source && wet.has(a) === wet.has(b))) {
    const { street } = at(run, 0).source
    if (!street) continue
    const { type, name, bridge } = street
    const line = lineOf(run)
    const spanName = lineLength(line) > RIVER_SPAN_M ? bridge : name
    const span = wet.has(at(run, 0)) ? { bridge: 'yes', layer: 1, name: spanName } : {}
    site.addLine(line, { ...type.tags, width: type.width, name, ...span })
    site.takeLine(line, type.width)
  }
}

/** Lines the main streets with lamps, and the grand ones with trees. */
export function furnishStreets(site: Site, streets: Street[]): void {
  for (const { line, type } of streets) {
    for (const side of [1, -1]) {
      if (type.treesAt) plantRow(site, line, side * type.treesAt)
      const kerb = alongside(line, (side * type.width) / 2)
      for (const { point } of stationsAlong(kerb, LAMP_SPACING_M)) {
        if (marginOf(point) > 0) site.addPoint(point, { highway: 'street_lamp' })
      }
    }
  }
}
