import {
  MathUtils,
  type Material,
  type Mesh,
  type Node,
  type Primitive,
} from '@gltf-transform/core'
import type { InstancedMesh } from '@gltf-transform/extensions'
import { themeOf, THEMES, type Theme } from '@/lib/city/read/themes'
import { addTo, times } from '@/lib/geometry/lists'
import { sum } from '@/lib/geometry/numbers'
import { placeKey, type Facet, type Vertex } from '@/lib/geometry/space'
import type { Attributes } from './attributes'
import type { Patch } from './classify-patches'
import type { GltfFile } from './gltf-file'
import { checkTriangles } from './model-contents'
import { applied, IDENTITY, product, type Transform } from './transforms'

/** One place where a whole model stands. */
export interface ModelCopy {
  transform: Transform
  /** Where the copy is one thing, whatever its own triangles say. */
  feature?: Attributes
}

const MODE = { triangles: 4, strip: 5, fan: 6 }

/** For each place where a mesh stands, a patch for each of its materials and features. */
export function meshesOf(file: GltfFile, copies: readonly ModelCopy[]): Patch[][] {
  const nodes = nodesOf(file)
  const corners = nodes.map(({ node, mesh }) => {
    const counts = primitivesOf(mesh).map(
      (each) => (each.getIndices() ?? each.getAttribute('POSITION'))?.getCount() ?? 0,
    )
    // An instance costs memory even if it is empty.
    return Math.max(3, sum(counts)) * (instancesOf(node)?.listAttributes()[0]?.getCount() ?? 1)
  })
  checkTriangles((sum(corners) * copies.length) / 3, file.path)

  const features = new Map<number, Attributes>()
  function featureAt(id: number): Attributes {
    const feature = features.get(id) ?? file.attributesOf(id)
    features.set(id, feature)
    return feature
  }

  return copies.flatMap((copy) =>
    nodes.flatMap(({ node, mesh, transform }) => {
      const instances = instanceTransforms(node)
      return (instances ?? [IDENTITY]).map((instance) => {
        const place = welder(product(copy.transform, transform, instance))
        return primitivesOf(mesh).flatMap((primitive) => {
          const material = primitive.getMaterial()
          const theme = themeOf([node, mesh, material].map((each) => each?.getName()).join(' '))
          const look = material ? lookOf(material) : THEMES.ground
          // The ids in a mesh cannot tell its instances apart.
          const idName = copy.feature || instances ? undefined : file.featureAttribute
          return [...facetsByFeature(primitive, idName, place)].map(([id, facets]) => {
            const feature = id === undefined ? copy.feature : featureAt(id)
            return { facets, theme, look, feature }
          })
        })
      })
    }),
  )
}

interface PlacedNode {
  node: Node
  mesh: Mesh
  transform: Transform
}

function nodesOf({ document }: GltfFile): PlacedNode[] {
  const root = document.getRoot()
  const scene = root.getDefaultScene() ?? root.listScenes()[0]
  const tops = scene?.listChildren() ?? root.listNodes().filter((node) => !node.getParentNode())
  const placed = new Map(tops.map((node): [Node, Transform] => [node, node.getMatrix()]))
  for (const [node, transform] of placed) {
    for (const child of node.listChildren())
      placed.set(child, product(transform, child.getMatrix()))
  }
  return [...placed].flatMap(([node, transform]) => {
    const mesh = node.getMesh()
    return mesh ? [{ node, mesh, transform }] : []
  })
}

const primitivesOf = (mesh: Mesh): Primitive[] =>
  mesh.listPrimitives().filter((each) => each.getMode() >= MODE.triangles)

const instancesOf = (node: Node): InstancedMesh | null =>
  node.getExtension<InstancedMesh>('EXT_mesh_gpu_instancing')

function instanceTransforms(node: Node): Transform[] | undefined {
  const instances = instancesOf(node)
  const count = instances?.listAttributes()[0]?.getCount()
  if (!instances || count === undefined) return undefined
  return times(count, (at) => {
    const read = <Value extends number[]>(name: string, usual: Value): Value =>
      instances.getAttribute(name)?.getElement(at, usual) ?? usual
    return MathUtils.compose(
      read<Vertex>('TRANSLATION', [0, 0, 0]),
      read<[...Vertex, number]>('ROTATION', [0, 0, 0, 1]),
      read<Vertex>('SCALE', [1, 1, 1]),
      [...IDENTITY] as Parameters<typeof MathUtils.compose>[3],
    )
  })
}

/** Corners that land in the same place become the same object. */
function welder(transform: Transform): (position: number[]) => Vertex {
  const welded = new Map<string, Vertex>()
  return (position) => {
    const vertex = applied(transform, position)
    if (!vertex.every(Number.isFinite)) throw new Error('a corner is not a number')
    const key = placeKey(vertex)
    if (!welded.has(key)) welded.set(key, vertex)
    return welded.get(key) ?? vertex
  }
}

function facetsByFeature(
  primitive: Primitive,
  idName: string | undefined,
  place: (position: number[]) => Vertex,
): Map<number | undefined, Facet[]> {
  const found = new Map<number | undefined, Facet[]>()
  const [positions, indices] = [primitive.getAttribute('POSITION'), primitive.getIndices()]
  if (!positions) return found
  const ids = idName ? primitive.getAttribute(idName) : null
  const indexAt = (at: number): number => indices?.getScalar(at) ?? at
  const placed: Vertex[] = []
  const corner = (at: number): Vertex =>
    (placed[indexAt(at)] ??= place(positions.getElement(indexAt(at), [])))
  function add(a: number, b: number, c: number): void {
    // Compression leaves an id a little off.
    const id = ids ? Math.round(ids.getScalar(indexAt(a))) : undefined
    addTo(found, id, [corner(a), corner(b), corner(c)])
  }

  const [mode, count] = [primitive.getMode(), (indices ?? positions).getCount()]
  for (let at = 0; at + 2 < count; at += mode === MODE.triangles ? 3 : 1) {
    if (mode === MODE.strip) add(at + (at % 2), at + 1 - (at % 2), at + 2)
    else add(mode === MODE.fan ? 0 : at, at + 1, at + 2)
  }
  return found
}

/** What something flat is, by the colours that maps use. */
function lookOf(material: Material): Theme {
  const [red, green, blue] = material.getBaseColorFactor()
  const [darkest, brightest] = [Math.min(red, green, blue), Math.max(red, green, blue)]
  if (brightest - darkest < 0.08) return brightest < 0.7 ? THEMES.streets : THEMES.ground
  if (red === darkest && blue > green * 0.9) return THEMES.water
  return green > Math.max(red, blue) * 1.15 ? THEMES.parks : THEMES.ground
}
