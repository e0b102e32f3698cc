// The tower's plain with hills on it, given by a formula so that tests can work out what they should see.
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { times } from '@/lib/geometry/lists'
import { expect, towerCity } from './dome-fixtures'

/** Two on the map, clear of the tower, and a mountain past its eastern edge. */
const HILLS = [
  { x: -220, z: -40, radius: 150, height: 70 },
  { x: 230, z: 120, radius: 130, height: 45 },
  { x: 900, z: 0, radius: 400, height: 200 },
]
const STEEPEST = 0.8

export function groundAt(x, z) {
  let height = 0
  for (const hill of HILLS) {
    const out = Math.sqrt((x - hill.x) ** 2 + (z - hill.z) ** 2) / hill.radius
    if (out < 1) height += (hill.height * (1 + Math.cos(out * Math.PI))) / 2
  }
  return height
}

/** Where a ray first meets the ground, if it does so near the map. */
export function meetGround(ray) {
  const spot = ray.origin.clone()
  while (spot.y < 200 && Math.max(Math.abs(spot.x), Math.abs(spot.z)) < 500) {
    const over = spot.y - groundAt(spot.x, spot.z)
    if (over < 0.005) return spot
    spot.addScaledVector(ray.direction, over / (STEEPEST + Math.abs(ray.direction.y)))
  }
  return null
}

/** An Esri grid in degrees, with the plain 100 m above the sea. */
function elevationModel() {
  const [columns, rows, cell] = [560, 200, 0.00005]
  const [west, north] = [-0.008, 45 + (rows / 2) * cell]
  const heights = times(rows, (row) =>
    times(columns, (column) => {
      const [x, z] = [
        (west + (column + 0.5) * cell) * 78_847,
        (45 - north + (row + 0.5) * cell) * 111_132,
      ]
      return (100 + groundAt(x, z)).toFixed(2)
    }).join(' '),
  )
  const head = {
    ncols: columns,
    nrows: rows,
    xllcorner: west,
    yllcorner: north - rows * cell,
    cellsize: cell,
  }
  return [...Object.entries(head).map((field) => field.join(' ')), ...heights].join('\n')
}

/** Starts the server again, on the tower among its hills. */
export async function showHills(kupol) {
  const files = Object.entries({ 'tower.geojson': towerCity(), 'hills.asc': elevationModel() })
  for (const [name, text] of files) writeFileSync(join(kupol.data, name), text)
  const paths = files.map(([name]) => join(kupol.data, name))
  expect(await kupol.run('city', 'add', 'hills', ...paths)).toMatchObject({ code: 0 })
  await kupol.stop()
  await kupol.start('--city', 'hills')
}
