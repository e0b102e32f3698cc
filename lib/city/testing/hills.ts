import { subdivide } from '@/lib/geometry/line'
import { steps } from '@/lib/geometry/lists'
import { closed } from '@/lib/geometry/polygon'
import { pictureY } from '@/lib/protocol/city'
import { buildModel } from '../model/build-model'
import { GROUND } from './features'

/** An elevation model for the test cities, from a function of their x and z. */
export const elevationOf = (heightAt, cellM = 30) => ({
  cellM,
  heightAt: ([longitude, latitude]) => heightAt(longitude * 111_319.49, -latitude * 110_574.27),
})

export const hillyModel = (heightAt, features, { cellM, ...more } = {}) =>
  buildModel({
    features: [...features, ...GROUND],
    elevation: elevationOf(heightAt, cellM),
    ...more,
  })

/** A bell that is 1 at a place. */
export const bump = (x, z, [atX, atZ], radius) =>
  Math.exp(-((Math.hypot(x - atX, z - atZ) / radius) ** 2))

/** The ground on a lattice over a rectangle. */
export const heightsIn = ({ terrain }, [west, north, east, south], step = 3) =>
  steps(west, east, step).flatMap((x) =>
    steps(north, south, step).map((z) => terrain.ground.heightAt(x, z)),
  )

/** The ids of buildings whose walls end above the ground somewhere, or whose top is under it. */
export function misplaced({ buildings, terrain }, mesh) {
  const [feet, tops] = [new Map(), new Map()]
  for (const { positions, placements } of [mesh.walls, mesh.roofs]) {
    const [corners, owners] = [positions.values, placements.values]
    for (let at = 0; at < owners.length / 2; at++) {
      const [index, y] = [owners[at * 2], corners[at * 3 + 1]]
      feet.set(index, Math.min(y, feet.get(index) ?? y))
      tops.set(index, Math.max(y, tops.get(index) ?? y))
    }
  }
  const isMisplaced = ({ outline, solids }, index) => {
    const ground = outline
      .flat()
      .flatMap((ring) => subdivide(closed(ring), 1))
      .map((at) => pictureY(terrain, terrain.ground.heightAt(...at)))
    const floats = solids.some(({ base }) => base === 0) && feet.get(index) > Math.min(...ground)
    return floats || tops.get(index) < Math.max(...ground) + 0.3
  }
  return buildings.filter(isMisplaced).map(({ id }) => id)
}
