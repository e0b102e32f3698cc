import { rectangle } from '@/lib/city/town/drafting/figures'
import { frameAt, oblongOf, shifted, type LocalFrame } from '@/lib/city/town/drafting/frame'
import { plantRow } from '@/lib/city/town/greenery'
import type { DistrictKind } from '@/lib/city/town/layout/district-plan'
import type { Neighbourhood } from '@/lib/city/town/layout/survey'
import { findRoom, type TownSite } from '@/lib/city/town/site'
import { sortedBy } from '@/lib/geometry/lists'
import { distance, type PlanePoint } from '@/lib/geometry/point'
import { centroid, closed, type Ring } from '@/lib/geometry/polygon'
import { DOMED_CHURCH, parishChurch, PLANETARIUM, school, THEATRE, WATER_TOWER } from './civic'
import { raise, type Model } from './model'
import { paveSquare } from './precincts'

/** A public building that takes the nearest plot where it fits. */
interface Institution {
  model: Model
  near: PlanePoint
  among: DistrictKind
  /** What becomes of the rest of the plot. Without this, the district builds on around it. */
  grounds?: 'square' | 'schoolyard'
}

const INSTITUTIONS: Institution[] = [
  {
    model: parishChurch('Sjöfararkyrkan', 72),
    near: [-190, 10],
    among: 'oldTown',
    grounds: 'square',
  },
  {
    model: parishChurch('Klosterkyrkan', 56),
    near: [-100, 230],
    among: 'oldTown',
    grounds: 'square',
  },
  { model: parishChurch('Brokyrkan', 50), near: [170, -120], among: 'oldTown', grounds: 'square' },
  { model: DOMED_CHURCH, near: [130, -620], among: 'tenements', grounds: 'square' },
  {
    model: parishChurch('Västerkyrkan', 64),
    near: [-610, -250],
    among: 'tenements',
    grounds: 'square',
  },
  { model: THEATRE, near: [-130, -470], among: 'tenements', grounds: 'square' },
  { model: PLANETARIUM, near: [655, 150], among: 'park' },
  { model: WATER_TOWER, near: [760, 850], among: 'woods' },
  {
    model: school('Kvarnbacksskolan'),
    near: [-560, 370],
    among: 'tenements',
    grounds: 'schoolyard',
  },
  { model: school('Sjöviksskolan'), near: [-150, -660], among: 'tenements', grounds: 'schoolyard' },
  { model: school('Solhöjdsskolan'), near: [900, 220], among: 'slabs' },
  { model: school('Hagaskolan'), near: [-880, 0], among: 'gardens', grounds: 'schoolyard' },
]
const SCHOOL_PITCH_M = [34, 20] as const
const ELBOW_ROOM_M = 10

function layGrounds(site: TownSite, plot: Ring, frame: LocalFrame, { grounds }: Institution): void {
  if (grounds === 'square') paveSquare(site, plot)
  else {
    site.addArea([plot], { landuse: 'grass', access: 'private' })
    const field = findRoom(site, plot, shifted(frame, [0, -SCHOOL_PITCH_M[1]]), SCHOOL_PITCH_M)
    const pitch = field && rectangle(field, [0, 0], ...SCHOOL_PITCH_M)
    if (pitch && site.claim(pitch)) site.addArea([pitch], { leisure: 'pitch' })
  }
  plantRow(site, closed(plot), 2)
}

/** Builds the churches, schools and the like, and returns the plots that they use up. */
export function buildInstitutions(site: TownSite, neighbourhoods: Neighbourhood[]): Set<Ring> {
  const used = new Set<Ring>()
  for (const institution of INSTITUTIONS) {
    const { model, near, among, grounds } = institution
    const plots = neighbourhoods
      .flatMap(({ district, plots }) => (district.kind === among ? plots : []))
      .filter((plot) => !used.has(plot))

    for (const plot of sortedBy(plots, (ring) => distance(centroid(ring), near))) {
      const frame = raise(site, plot, frameAt(centroid(plot), oblongOf(plot).forward), model)
      if (!frame) continue
      const [length, width] = model.size
      if (grounds) {
        layGrounds(site, plot, frame, institution)
        used.add(plot)
      } else site.take(rectangle(frame, [0, 0], length + ELBOW_ROOM_M, width + ELBOW_ROOM_M))
      break
    }
  }
  return used
}
