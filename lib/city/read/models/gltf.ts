import type { Document, Material, Node, Primitive } from '@gltf-transform/core'
import { boxAround } from '@/lib/city/geometry/box'
import type { Point } from '@/lib/city/geometry/point'
import { placeKey, type Facet, type Vertex } from '@/lib/city/geometry/space'
import { times } from '@/lib/city/lists'
import { highest, least, sum } from '@/lib/city/numbers'
import { damaged } from '@/lib/city/read/files'
import { themeOf, THEMES, type Theme } from '@/lib/city/read/themes'
import { counted } from '@/lib/city/wording'
import { UserError } from '@/lib/protocol/problem'
import { checkTriangles } from './budget'
import type { ModelContents, ModelOptions } from './city-objects'
import { openGltf } from './gltf-file'
import { facetsToLonLat } from './placement'
import { sortOut, type Patch } from './sort-out'
import { guessUp, type Up } from './up-axis'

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

  const { buildings, ground, clutter } = sortOut(meshes)
  const tallest = highest(buildings.map((parts) => heightOf(parts.flat(2))))
  if (buildings.length === 0 || tallest > TALLEST_M) {
    throw new UserError(
      `${path} has no buildings of a likely size: the whole of it is ${heightOf(corners).toPrecision(3)} m ` +
        'high. Give the length of its unit in metres with --scale, such as 0.01, or name its axis with --up.',
    )
  }

  const crs = placement.crsFor(path, undefined, boxAround(corners.map(([x, y]): Point => [x, y])))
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
