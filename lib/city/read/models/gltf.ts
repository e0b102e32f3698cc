import { dirname, isAbsolute, join } from 'node:path'
import {
  Logger,
  NodeIO,
  type Document,
  type Material,
  type Node,
  type Primitive,
} from '@gltf-transform/core'
import * as z from 'zod'
import { cutShort, damaged, parseJsonText, readWhole } from '@/lib/city/read/files'
import { themeOf, THEMES, type Theme } from '@/lib/city/read/themes'
import { counted } from '@/lib/city/wording'
import { boxAround } from '@/lib/geometry/box'
import { times } from '@/lib/geometry/lists'
import { highest, least, quantile, sum } from '@/lib/geometry/numbers'
import type { PlanePoint } from '@/lib/geometry/point'
import { areaVector, placeKey, type Facet, type Vertex } from '@/lib/geometry/space'
import { decodeText } from '@/lib/protocol/decode-text'
import { describeProblem, UserError } from '@/lib/protocol/problem'
import { checkTriangles, type ModelContents, type ModelOptions } from './city-objects'
import { classifyPatches, type Patch } from './classify-patches'
import { facetsToLonLat } from './placement'

export interface GltfOptions extends ModelOptions {
  up?: Up
  /** Metres for each of the model's units. */
  scale?: number
}

const MODE = { triangles: 4, strip: 5, fan: 6 }
const TALLEST_M = 1000

export async function readGltf(path: string, options: GltfOptions): Promise<ModelContents> {
  const { placement, report, scale = 1 } = options
  const document = await openGltf(path)
  const meshes = await Promise.resolve()
    .then(() => meshesOf(document, path, scale))
    .catch(damaged(path, 'glTF'))
  const facets = meshes.flat().flatMap((patch) => patch.facets)
  if (facets.length === 0) throw new UserError(`${path} has no triangles in it.`)

  const up = options.up ?? guessUp(facets)
  if (!options.up && up === 'z') {
    report.warnings.push(`Guessed that z is up in ${path}. If it lies on its side, give --up y.`)
  }
  const corners = [...new Set(facets.flat())]
  // From here on, x is east, y north and z up.
  if (up === 'y') for (const corner of corners) corner.splice(1, 2, -corner[2], corner[1])

  const { buildings, ground, clutter } = classifyPatches(meshes)
  const tallest = highest(buildings.map((parts) => heightOf(parts.flat(2))))
  if (buildings.length === 0 || tallest > TALLEST_M) {
    throw new UserError(
      `${path} has no buildings of a likely size: the whole of it is ${heightOf(corners).toPrecision(3)} m ` +
        'high. Give the length of its unit in metres with --scale, such as 0.01, or name its axis with --up.',
    )
  }

  const crs = placement.crsFor(
    path,
    undefined,
    boxAround(corners.map(([x, y]): PlanePoint => [x, y])),
  )
  report.read.push(`${path}: ${counted(facets.length, 'triangle')}, in ${crs.name}`)
  report.warnings.push(
    `Guessed by their shapes that ${counted(buildings.length, 'piece')} of ${path} are buildings, ` +
      'and by names and colours what the ground is.',
  )
  if (clutter > 0)
    report.warnings.push(`Skipped ${counted(clutter, 'piece')} of ${path} as thin as fences.`)

  const place = (parts: Facet[][]): Float64Array[] => parts.map((part) => facetsToLonLat(part, crs))
  const models = [
    ...buildings.map((parts) => ({ tags: { building: 'yes' }, parts: place(parts) })),
    ...[...ground].flatMap(([{ area }, lying]) =>
      area ? [{ tags: area, parts: place([lying]) }] : [],
    ),
  ]
  return { models, features: [], credit: document.getRoot().getAsset().copyright }
}

function heightOf(corners: Vertex[]): number {
  const heights = corners.map(([, , z]) => z)
  return highest(heights) - least(heights)
}

/** For each node in the scene, a patch for each material. */
function meshesOf(document: Document, path: string, scale: number): Patch[][] {
  const root = document.getRoot()
  const scene = root.getDefaultScene() ?? root.listScenes()[0]
  const nodes: Node[] = scene ? [] : root.listNodes()
  scene?.traverse((node) => nodes.push(node))

  const primitivesOf = (node: Node): Primitive[] =>
    (node.getMesh()?.listPrimitives() ?? []).filter((each) => each.getMode() >= MODE.triangles)
  const corners = nodes
    .flatMap(primitivesOf)
    .map((each) => (each.getIndices() ?? each.getAttribute('POSITION'))?.getCount() ?? 0)
  checkTriangles(sum(corners) / 3, path, 'Export a smaller or simpler part of it.')

  return nodes.map((node) => {
    const welded = new Map<string, Vertex>()
    const matrix = node.getWorldMatrix()
    function place([x = 0, y = 0, z = 0]: number[]): Vertex {
      const vertex = times(3, (row) => {
        const cell = (column: number): number => matrix[column * 4 + row] ?? 0
        return (cell(0) * x + cell(1) * y + cell(2) * z + cell(3)) * scale
      }) as Vertex
      if (!vertex.every(Number.isFinite)) throw new Error('a corner is not a number')
      const key = placeKey(vertex)
      if (!welded.has(key)) welded.set(key, vertex)
      return welded.get(key) ?? vertex
    }

    return primitivesOf(node).map((primitive) => {
      const material = primitive.getMaterial()
      return {
        facets: facetsIn(primitive, place),
        theme: themeOf([node, node.getMesh(), material].map((each) => each?.getName()).join(' ')),
        look: material ? lookOf(material) : THEMES.ground,
      }
    })
  })
}

function facetsIn(primitive: Primitive, place: (position: number[]) => Vertex): Facet[] {
  const [positions, indices] = [primitive.getAttribute('POSITION'), primitive.getIndices()]
  if (!positions) return []
  const corner = (at: number): Vertex =>
    place(positions.getElement(indices?.getScalar(at) ?? at, []))
  const count = (indices ?? positions).getCount()
  switch (primitive.getMode()) {
    case MODE.strip:
      return times(Math.max(0, count - 2), (at) => [
        corner(at + (at % 2)),
        corner(at + 1 - (at % 2)),
        corner(at + 2),
      ])
    case MODE.fan:
      return times(Math.max(0, count - 2), (at) => [corner(0), corner(at + 1), corner(at + 2)])
    default:
      return times(Math.floor(count / 3), (at) => [
        corner(at * 3),
        corner(at * 3 + 1),
        corner(at * 3 + 2),
      ])
  }
}

/** What something flat is, by the colours that maps use. */
function lookOf(material: Material): Theme {
  const [red, green, blue] = material.getBaseColorFactor()
  const [darkest, brightest] = [Math.min(red, green, blue), Math.max(red, green, blue)]
  if (brightest - darkest < 0.08) return brightest < 0.7 ? THEMES.streets : THEMES.ground
  if (red === darkest && blue > green * 0.9) return THEMES.water
  return green > Math.max(red, blue) * 1.15 ? THEMES.parks : THEMES.ground
}

const GLB_BUFFER = '@glb.bin'
const COMPRESSIONS = /draco|meshopt/

const Gltf = z.looseObject({
  asset: z.looseObject({ version: z.literal('2.0', 'Kupol reads glTF 2.0') }),
  buffers: z
    .array(z.looseObject({ uri: z.string().optional(), byteLength: z.number() }))
    .default([]),
  materials: z
    .array(
      z.object({
        name: z.string().optional(),
        pbrMetallicRoughness: z
          .object({ baseColorFactor: z.array(z.number()).optional() })
          .optional(),
      }),
    )
    .default([]),
  extensionsRequired: z.array(z.string()).default([]),
})

/** Opens a .gltf or a .glb without its textures, which are not drawn and are often missing. */
async function openGltf(path: string): Promise<Document> {
  const bytes = await readWhole(path)
  const { text, binary } =
    bytes.toString('latin1', 0, 4) === 'glTF' ? splitGlb(bytes, path) : { text: bytes }
  const parsed = Gltf.safeParse(parseJsonText(decodeText(text), path))
  if (!parsed.success)
    throw new UserError(`${path} is not valid glTF: ${describeProblem(parsed.error)}.`)

  const compression = parsed.data.extensionsRequired.find((name) => COMPRESSIONS.test(name))
  if (compression) {
    throw new UserError(`${path} is compressed with ${compression}. Export it without compression.`)
  }
  const resources: Record<string, Uint8Array<ArrayBuffer>> = {}
  for (const { uri = GLB_BUFFER, byteLength } of parsed.data.buffers) {
    if (uri.startsWith('data:')) continue
    const file = uri === GLB_BUFFER ? path : besideModel(path, uri)
    const buffer = uri === GLB_BUFFER ? binary : await readWhole(file)
    if (!buffer || buffer.length < byteLength) throw cutShort(file)
    resources[uri] = new Uint8Array(buffer)
  }

  const json = { ...parsed.data, images: [], textures: [], animations: [], extensionsRequired: [] }
  return new NodeIO()
    .setLogger(new Logger(Logger.Verbosity.SILENT))
    .readJSON({ json: json, resources })
    .catch(damaged(path, 'glTF'))
}

/** After a 12-byte header, each chunk has its length, its type and its bytes. */
function splitGlb(bytes: Buffer, path: string): { text: Buffer; binary?: Buffer } {
  if (bytes.length < 20 || bytes.readUInt32LE(8) > bytes.length) throw cutShort(path)
  const textEnd = 20 + bytes.readUInt32LE(12)
  return { text: bytes.subarray(20, textEnd), binary: bytes.subarray(textEnd + 8) }
}

function besideModel(path: string, uri: string): string {
  const name = uri.replace(/(%[\da-f]{2})+/gi, (escaped) =>
    Buffer.from(escaped.replaceAll('%', ''), 'hex').toString(),
  )
  const parts = name.split(/[/\\]/)
  if (/^\w+:/.test(name) || isAbsolute(name) || parts.includes('..')) {
    throw new UserError(
      `${path} takes its shapes from ${uri}, which is not in its folder. Export it as .glb.`,
    )
  }
  return join(dirname(path), ...parts)
}

type Up = 'y' | 'z'

/** Within about a degree. */
const PLUMB = 0.02
const CLEAR_LEAD = 0.05

/** glTF says that y is up, but tools for maps often write z. */
function guessUp(facets: readonly Facet[]): Up {
  // Walls are plumb and flat roofs level, whichever way a building is turned.
  const square = { y: 0, z: 0 }
  let total = 0
  for (const facet of facets) {
    const normal = areaVector(facet)
    const size = Math.hypot(...normal)
    const isSquare = (along: number): boolean =>
      Math.abs(along) < size * PLUMB || Math.abs(along) > size * (1 - PLUMB ** 2)
    if (isSquare(normal[1])) square.y += size
    if (isSquare(normal[2])) square.z += size
    total += size
  }
  if (Math.abs(square.z - square.y) > total * CLEAR_LEAD) return square.z > square.y ? 'z' : 'y'

  // Boxes on a grid are square every way, but most of their faces start at the ground.
  const spread = (axis: 1 | 2): number => {
    const starts = facets.map((facet) => Math.min(...facet.map((corner) => corner[axis])))
    return quantile(starts, 0.6) - quantile(starts, 0.1)
  }
  return spread(2) * 2 < spread(1) ? 'z' : 'y'
}
