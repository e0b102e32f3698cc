import { BufferGeometry, Float32BufferAttribute, PlaneGeometry, Vector3 } from 'three'
import type { BoundingBox } from '@/lib/geometry/box'
import type { Polyline } from '@/lib/geometry/line'
import type { CityStreetMap, StreetWay } from '@/lib/protocol/street-map'
import { Airspace } from '@/lib/render/city/airspace'
import type { CityFrame } from '@/lib/render/city/city-part'
import { BUILDING } from '@/lib/render/city/geometry'
import { Surroundings } from '@/lib/render/life/routes/surroundings'
import { Daylight } from '@/lib/render/light/daylight'
import { StreetMap } from '@/lib/render/streets/street-map'
import { hillyLand } from '@/lib/render/terrain/testing/hilly-land'

const LEVEL_LAND = hillyLand(() => 0)

export function road(line: Polyline, lanes = 2, oneWay = false): StreetWay {
  const traffic = { lanes, oneWay, speedKmh: 50 }
  return { kind: 'secondary', line, widthM: lanes * 3, pavementM: 2.5, traffic }
}

/** Level ground with these streets, and perhaps one house. */
export function surroundings(map: Partial<CityStreetMap>, house?: BoundingBox): Surroundings {
  const empty = { ways: [], decks: [], areas: [], lamps: [], zebras: [], rivers: [] }
  const roofs = house ? roofOver(house) : new BufferGeometry()
  return new Surroundings(
    { streets: new StreetMap({ ...empty, ...map }), roofs, airspace: new Airspace(roofs) },
    LEVEL_LAND,
  )
}

function roofOver({ minX, minZ, maxX, maxZ }: BoundingBox): BufferGeometry {
  return new PlaneGeometry(maxX - minX, maxZ - minZ)
    .rotateX(-Math.PI / 2)
    .translate((minX + maxX) / 2, 9, (minZ + maxZ) / 2)
    .setAttribute(BUILDING, new Float32BufferAttribute(Array(8).fill(9), 2))
}

/** A camera that sees all round. */
export function frameAt(seconds: number, eye = [0, 1.7, 0], sunHeight = 1): Partial<CityFrame> {
  const daylight = new Daylight()
  daylight.direction.y = sunHeight
  const view = { pixelM: (rangeM: number) => rangeM / 1000, sees: () => true }
  return { ...view, nowMs: seconds * 1000, eye: new Vector3().fromArray(eye), daylight }
}
