import { readFile } from 'node:fs/promises'
import { join } from 'node:path'
import { buffer } from 'node:stream/consumers'
import { NodeIO } from '@gltf-transform/core'
import { Ray, Triangle, Vector3 } from 'three'
import { sharp } from '@/lib/city/raster/sharp'
import { CityManifest, CityTrees } from '@/lib/protocol/city'
import { tilesAsGlb } from '@/lib/server/cities/tiles-as-glb'

function toTriangles(positions, indices) {
  const corner = (index) => new Vector3().fromArray(positions, indices[index] * 3)
  return Array.from(
    { length: indices.length / 3 },
    (_, index) => new Triangle(corner(index * 3), corner(index * 3 + 1), corner(index * 3 + 2)),
  )
}

export const trianglesOf = (...surfaces) =>
  surfaces.flatMap(({ positions, indices }) => toTriangles(positions.values, indices.values))

/** Where a ray meets the fronts of triangles, nearest first. */
export function hits(triangles, from, heading) {
  const ray = new Ray(new Vector3(...from), new Vector3(...heading))
  return triangles
    .flatMap(({ a, b, c }) => ray.intersectTriangle(a, b, c, true, new Vector3()) ?? [])
    .sort((a, b) => a.distanceTo(ray.origin) - b.distanceTo(ray.origin))
}

export const heightAt = (triangles, x, z) => hits(triangles, [x, 2000, z], [0, -1, 0])[0]?.y ?? 0

export function pixelAt({ data, width, height }, { widthM, heightM }, x, z) {
  const column = Math.floor((x / widthM + 0.5) * width)
  const row = Math.floor((z / heightM + 0.5) * height)
  return [...data.subarray((row * width + column) * 4).subarray(0, 4)]
}

/** Reads a city folder back as the dome would. */
export async function openCity(folder) {
  const json = async (name) => JSON.parse(await readFile(join(folder, name), 'utf8'))
  const manifest = CityManifest.parse(await json('city.json'))
  const glb = await buffer((await tilesAsGlb(folder, manifest.credit)).chunks)
  const document = await new NodeIO().readBinary(new Uint8Array(glb))
  const meshes = Object.fromEntries(
    document
      .getRoot()
      .listMeshes()
      .map((mesh) => [mesh.getName(), mesh.listPrimitives()[0]]),
  )
  const roofs = toTriangles(
    meshes.roofs.getAttribute('POSITION').getArray(),
    meshes.roofs.getIndices().getArray(),
  )
  async function layer(name) {
    const png = await readFile(join(folder, manifest.layers.find((it) => it.name === name).file))
    const { data, info } = await sharp(png).raw().toBuffer({ resolveWithObject: true })
    return { ...info, at: (x, z) => pixelAt({ ...info, data }, manifest, x, z) }
  }
  return { manifest, meshes, roofs, layer, trees: CityTrees.parse(await json('trees.json')) }
}
