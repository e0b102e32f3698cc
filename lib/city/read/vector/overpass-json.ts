import { isLinear } from '@/lib/city/model/drawn-features'
import { readTags } from '@/lib/city/model/tags'
import { OSM_CREDIT } from '@/lib/city/read/credit'
import { readOsmJson } from '@/lib/city/read/osm/json-file'
import { toFeatures } from '@/lib/city/read/osm/read-osm'
import type { CityFeature } from '@/lib/city/source'
import type { LayerRequest, RawLayer } from './layer'
import { ringOf } from './simple-features'

/** Everything that has tags, for a dataset. A city takes only what it draws. */
export async function readOverpassJson(
  path: string,
  { report }: LayerRequest,
): Promise<RawLayer[]> {
  const { node, way, relation } = (await readOsmJson(path)).lists
  const features = toFeatures(
    {
      places: new Map(node.map(({ id, longitude, latitude }) => [id, [longitude, latitude]])),
      members: new Map(way.map(({ id, nodes }) => [id, nodes])),
      nodes: node.filter(({ tags }) => tags),
      ways: way.filter(({ tags }) => tags),
      multipolygons: relation.filter(({ tags }) =>
        /^(multipolygon|boundary)$/.test(tags?.type ?? ''),
      ),
    },
    report,
  )
  return [{ features: features.map(closedAsArea), credit: OSM_CREDIT }]
}

function closedAsArea(feature: CityFeature): CityFeature {
  const line = ringOf(feature.geometry)
  if (!line || isLinear(readTags(feature.properties))) return feature
  return { ...feature, geometry: { type: 'Polygon', coordinates: [line] } }
}
