import { dirname } from 'node:path'
import { damaged } from '@/lib/city/read/files'
import { counted } from '@/lib/city/wording'
import { highest } from '@/lib/geometry/numbers'
import type { Facet, Vertex } from '@/lib/geometry/space'
import { UserError } from '@/lib/protocol/problem'
import { classifyPatches, type Patch } from './classify-patches'
import { planOf } from './faces'
import { openGltf } from './gltf-file'
import { meshesOf } from './gltf-meshes'
import { readUnpacked } from './linked-files'
import { cornersOfMeshes, heightOf, MeshObjects, moveCorners } from './mesh-objects'
import { refuseOrSkip, type ModelContents, type ModelOptions } from './model-contents'
import { applied, isOnEarth, localAxesAt, movedBy, product, scaledBy, TO_Z_UP } from './transforms'
import { guessUp, leans, standsAlong, type Up } from './upright'

export interface GltfOptions extends ModelOptions {
  up?: Up
  /** Metres for each of the model's units. */
  scale?: number
}

const TALLEST_M = 1000

export async function readGltf(path: string, options: GltfOptions): Promise<ModelContents> {
  const { placement, report, scale = 1 } = options
  const file = await openGltf(await readUnpacked(path), path, dirname(path))
  const meshes = await Promise.resolve()
    .then(() => meshesOf(file, [{ transform: scaledBy([scale, scale, scale]) }]))
    .catch(damaged(path, 'glTF'))
  const facets = meshes.flat().flatMap((patch) => patch.facets)
  if (facets.length === 0) throw new UserError(`${path} has no triangles in it.`)
  const objects = new MeshObjects(path, options)
  const credit = file.document.getRoot().getAsset().copyright
  const size = counted(facets.length, 'triangle')

  const upOnEarth = file.centre ? (options.up ?? 'y') : upIfEarthCentred(facets, options.up)
  if (upOnEarth) {
    turn(meshes, upOnEarth, file.centre)
    objects.addEarthCentred(meshes)
    return { ...objects.finish(size), credit }
  }
  if (leans(facets)) return refuseOrSkip(needsTileset(path), options)

  const up = options.up ?? guessUp(facets)
  if (!options.up && up === 'z') {
    report.warnings.push(`Guessed that z is up in ${path}. If it lies on its side, give --up y.`)
  }
  turn(meshes, up)
  const corners = cornersOfMeshes(meshes)
  const found = classifyPatches(meshes)
  const tallest = highest(found.buildings.map(({ parts }) => heightOf(parts.flat(2))))
  if (found.buildings.length === 0 || tallest > TALLEST_M) {
    throw new UserError(
      `${path} has no buildings of a likely size: the whole of it is ${heightOf(corners).toPrecision(3)} m ` +
        'high. Give the length of its unit in metres with --scale, such as 0.01, or name its axis with --up.',
      { needs: 'scale' },
    )
  }
  objects.add(found, placement.crsFor(path, undefined, planOf(corners)))
  return { ...objects.finish(size), credit }
}

export function needsTileset(path: string): UserError {
  return new UserError(
    `${path} leans, as a tile of 3D Tiles does without its tileset. Give the whole folder with ` +
      'its tileset.json, or export the model upright.',
  )
}

/** From here on, z is up. */
function turn(meshes: Patch[][], up: Up, centre: Vertex = [0, 0, 0]): void {
  const transform = product(movedBy(centre), TO_Z_UP[up])
  moveCorners(meshes, (corner) => applied(transform, corner))
}

/** Northings can be as large as the Earth's radius too, but then the model stands on its own axes. */
function upIfEarthCentred(facets: Facet[], given: Up | undefined): Up | undefined {
  const corner = facets[0]?.[0] ?? [0, 0, 0]
  return (given ? [given] : (['y', 'z'] as const)).find((up) => {
    const point = applied(TO_Z_UP[up], corner)
    if (!isOnEarth(point)) return false
    const [x, y, z] = localAxesAt(point)[2]
    return standsAlong(up === 'y' ? [x, z, -y] : [x, y, z], facets)
  })
}
