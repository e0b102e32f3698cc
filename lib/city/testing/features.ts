import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { onTestFinished } from 'vitest'
import { buildModel } from '../model/build-model'

/** Near the equator, a degree is this many metres. Test cities are laid out in x east, z south. */
const lonLat = ([x, z]) => [x / 111_319.49, -z / 110_574.27]
const feature = (type, coordinates, properties) => ({
  type: 'Feature',
  properties,
  geometry: { type, coordinates },
})

export const point = (at, tags) => feature('Point', lonLat(at), tags)
export const line = (points, tags) => feature('LineString', points.map(lonLat), tags)
export const polygon = (rings, tags) =>
  feature(
    'Polygon',
    rings.map((ring) => [...ring, ring[0]].map(lonLat)),
    tags,
  )

export const rectangle = (west, north, east, south) => [
  [west, north],
  [east, north],
  [east, south],
  [west, south],
]
export const box = (sides, tags) => polygon([rectangle(...sides)], tags)

/** Fixes the map at 800 by 600 m, with a shed in the corner because a city needs a building. */
export const GROUND = [
  box([-400, -300, 400, 300], { landuse: 'residential' }),
  box([-395, -295, -390, -290], { building: 'shed', height: '3' }),
]
export const modelOf = (...features) => buildModel({ features: [...features, ...GROUND] })

export const collection = (features, more = {}) =>
  JSON.stringify({ type: 'FeatureCollection', ...more, features }, null, 1)

export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'kupol-city-'))
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }))
  return folder
}
