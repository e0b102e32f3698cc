import { dirname } from 'node:path'
import { LON_LAT, type Crs } from '@/lib/city/read/crs'
import { damaged } from '@/lib/city/read/files'
import { classifyPatches, type Patch } from '@/lib/city/read/models/classify-patches'
import { planOf } from '@/lib/city/read/models/faces'
import { needsTileset } from '@/lib/city/read/models/gltf'
import { filesOfGltf } from '@/lib/city/read/models/gltf-file'
import { linkedPath, readUnpacked } from '@/lib/city/read/models/linked-files'
import { cornersOfMeshes, MeshObjects } from '@/lib/city/read/models/mesh-objects'
import {
  refuseOrSkip,
  type ModelContents,
  type ModelOptions,
} from '@/lib/city/read/models/model-contents'
import { IDENTITY, isOnEarth, localAxesAt, TO_Z_UP } from '@/lib/city/read/models/transforms'
import { leans, standsAlong } from '@/lib/city/read/models/upright'
import { counted } from '@/lib/city/wording'
import { UserError } from '@/lib/protocol/problem'
import { meshesOfTile, modelUrisIn, type TileContent } from './tile-content'
import { TileTree, type ListedContent } from './tile-tree'
import { readTilesetJson } from './tileset-json'

const NO_BUILDINGS =
  'has no separate buildings in it. Kupol does not read point clouds, or meshes made from photos.'

/** Reads one tile at a time, and none whose volume misses the district. */
export async function readTileset(path: string, options: ModelOptions): Promise<ModelContents> {
  const objects = new MeshObjects(path, options)
  const tree = new TileTree(path, (reach) => objects.district.holds(reach, LON_LAT))
  await tree.list()

  const gaps = [
    tree.missing.length > 0 && `lacks ${listed(tree.missing)}`,
    tree.elsewhere.length > 0 &&
      `names ${listed(tree.elsewhere)} outside its folder, where Kupol does not look`,
  ].filter((gap) => gap !== false)
  const whyEmpty =
    tree.contents.length === 0 && gaps.length > 0
      ? `${gaps.join(', and ')}. Give the whole folder, with the tiles where the tileset names them.`
      : NO_BUILDINGS
  const contents = await readContents(path, tree.contents, objects, options, whyEmpty)
  if (contents.models.length === 0) return contents
  for (const gap of gaps) options.report.warnings.push(`${path} ${gap}. Buildings may be missing.`)
  return { ...contents, credit: tree.credit }
}

/** A tileset that was saved as its server sent it. Any other gzipped file looks the same. */
export async function readGzippedTileset(
  path: string,
  options: ModelOptions,
): Promise<ModelContents> {
  const isTileset = /\.json$/i.test(path) && (await readTilesetJson(path).catch(() => false))
  if (isTileset) return readTileset(path, options)
  return refuseOrSkip(new UserError(`${path} is compressed with gzip. Unpack it first.`), options)
}

/** A tile without its tileset can be read if it says itself where it is, or stands upright. */
export function readLoneTile(path: string, options: ModelOptions): Promise<ModelContents> {
  const tile = {
    path,
    folder: dirname(path),
    transform: IDENTITY,
    toZUp: TO_Z_UP.y,
    isCoarse: false,
  }
  return readContents(path, [tile], new MeshObjects(path, options), options, NO_BUILDINGS)
}

async function readContents(
  path: string,
  tiles: ListedContent[],
  objects: MeshObjects,
  options: ModelOptions,
  whyEmpty: string,
): Promise<ModelContents> {
  let local: Crs | undefined
  let isEarthCentred: boolean | undefined
  let shapeless = 0
  for (const tile of tiles) {
    const meshes = await meshesIn(tile)
    const facets = meshes.flat().flatMap((patch) => patch.facets)
    const corner = facets[0]?.[0]
    if (!corner) shapeless++
    else if (
      (isEarthCentred ??= isOnEarth(corner) && standsAlong(localAxesAt(corner)[2], facets))
    ) {
      objects.addEarthCentred(meshes, tile.isCoarse)
    } else {
      if (!local && leans(facets)) return refuseOrSkip(needsTileset(path), options)
      local ??= options.placement.crsFor(path, undefined, planOf(cornersOfMeshes(meshes)))
      objects.add(classifyPatches(meshes), local, tile.isCoarse)
    }
  }
  const contents = objects.finish(counted(tiles.length - shapeless, 'tile'), whyEmpty)
  if (shapeless > 0 && contents.models.length > 0) {
    options.report.warnings.push(
      `Skipped ${counted(shapeless, 'tile')} of ${path} with no surfaces, such as point clouds.`,
    )
  }
  return contents
}

async function meshesIn(tile: TileContent): Promise<Patch[][]> {
  return meshesOfTile(tile, await readUnpacked(tile.path)).catch(damaged(tile.path, 'as a tile'))
}

function listed(files: string[]): string {
  const more = files.length > 3 ? ', …' : ''
  return `${counted(files.length, 'file')} (${files.slice(0, 3).join(', ')}${more})`
}

/** All that belongs to a tileset, so that none of it is also read alone. */
export async function filesOfTileset(path: string): Promise<string[]> {
  const [tree, folder] = [new TileTree(path), dirname(path)]
  // Reading it will say what is wrong.
  await tree.list().catch(() => {})
  const { files } = tree
  for (const file of files) {
    const uris = /\.(i3dm|cmpt)$/i.test(file)
      ? await readUnpacked(file)
          .then((bytes) => modelUrisIn(bytes, file))
          .catch(() => [])
      : []
    for (const uri of uris) files.add((await linkedPath(uri, file, folder)) ?? file)
    if (/\.gltf$/i.test(file))
      for (const linked of await filesOfGltf(file, folder)) files.add(linked)
  }
  return [...files]
}
