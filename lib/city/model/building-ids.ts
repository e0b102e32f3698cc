import { boxAround, middleOf } from '@/lib/geometry/box'
import { addTo } from '@/lib/geometry/lists'
import type { PlanePoint } from '@/lib/geometry/point'
import type { Building } from './city-model'
import type { FeatureTags } from './tags'

/** Where exporters put a source's own id. `fid` and `objectid` only number the rows of one export. */
const ID_KEYS = ['@id', 'osm_way_id', 'osm_id', 'gml_id', 'gml:id', 'identificatie', 'id']

/** What a building is known by. Both are taken before it is cut to the map. */
export interface Identity {
  own?: string
  /** The latitude and longitude of its middle, to a decimetre. */
  place: string
}

export function identify(
  id: string | number | undefined,
  tags: FeatureTags,
  positions: Iterable<PlanePoint>,
): Identity {
  const [longitude, latitude] = middleOf(boxAround(positions))
  const own = String(id ?? '') || ID_KEYS.map((key) => tags.get(key)).find(Boolean)
  return { own, place: `${latitude.toFixed(6)},${longitude.toFixed(6)}` }
}

/** An id that several buildings share, as when two files count from 1, gets each one's place too. */
export function uniqueIds(identities: readonly Identity[]): Building['id'][] {
  const sharers = new Map<string | undefined, Identity[]>()
  for (const identity of identities) addTo(sharers, identity.own, identity)
  const taken = new Set<string>()
  return identities.map(({ own, place }) => {
    const wanted = own && sharers.get(own)?.length === 1 ? own : `${own ?? ''}@${place}`
    let id = wanted
    for (let copy = 2; taken.has(id); copy++) id = `${wanted}#${copy}`
    taken.add(id)
    return id
  })
}
