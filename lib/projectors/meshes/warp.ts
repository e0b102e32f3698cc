// What a mesh file comes down to, before it is given its place in a window.
import { times } from '@/lib/geometry/lists'
import type { ProjectorMesh, WindowArea } from '@/lib/protocol/projector-mesh'
import type { Pair } from '@/lib/protocol/projectors'

export const MOST_VERTICES = 1_000_000
export const MOST_TRIANGLES = 2 * MOST_VERTICES
export const WHOLE_WINDOW: WindowArea = { position: [0, 0], size: [1, 1] }

/** A mesh whose positions and lookups are both shares of one area, from its bottom left. */
export type ShareMesh = Omit<ProjectorMesh, 'clip'>

/** Where a vertex is drawn, and where it looks in the picture. */
export type ShareVertex = [x: number, y: number, u: number, v: number]

export function meshOf(
  count: number,
  vertexAt: (index: number) => ShareVertex,
  triangles: ArrayLike<number>,
): ShareMesh {
  const [positions, lookups] = [new Float32Array(count * 2), new Float32Array(count * 2)]
  for (let index = 0; index < count; index++) {
    const [x, y, u, v] = vertexAt(index)
    positions[index * 2] = x
    positions[index * 2 + 1] = y
    lookups[index * 2] = u
    lookups[index * 2 + 1] = v
  }
  const brightness = new Float32Array(count).fill(1)
  return { positions, lookups, brightness, triangles: Uint32Array.from(triangles) }
}

/** Two for each cell of a grid that is numbered row by row. */
export function gridTriangles(columns: number, rows: number): Uint32Array {
  const triangles = new Uint32Array((columns - 1) * (rows - 1) * 6)
  for (let cell = 0; cell * 6 < triangles.length; cell++) {
    const first = cell + Math.floor(cell / (columns - 1))
    const below = first + columns
    triangles.set([first, first + 1, below + 1, first, below + 1, below], cell * 6)
  }
  return triangles
}

/** Some exports have a node for each pixel. A warp is smooth, so this many a side lose nothing. */
const FINEST_GRID = 513

/** A grid from the top row. `regular` is where a node would be if they were all evenly spread. */
export function gridMesh(
  columns: number,
  rows: number,
  vertexAt: (column: number, row: number, regular: Pair) => ShareVertex,
): ShareMesh {
  function kept(count: number): number[] {
    const steps = Math.min(count, FINEST_GRID) - 1
    return times(steps + 1, (step) => Math.round((step * (count - 1)) / steps))
  }
  const [across, down] = [kept(columns), kept(rows)]
  return meshOf(
    across.length * down.length,
    (index) => {
      const column = across[index % across.length] ?? 0
      const row = down[Math.floor(index / across.length)] ?? 0
      return vertexAt(column, row, [column / (columns - 1), 1 - row / (rows - 1)])
    },
    gridTriangles(across.length, down.length),
  )
}

/** `from` is the part of the picture that the lookups are shares of. */
export function placed(mesh: ShareMesh, area: WindowArea, from = area): ProjectorMesh {
  const within = ({ position, size }: WindowArea, share: number, index: number): number =>
    index % 2 === 0 ? position[0] + share * size[0] : position[1] + share * size[1]
  return {
    ...mesh,
    positions: mesh.positions.map((share, index) => 2 * within(area, share, index) - 1),
    lookups: mesh.lookups.map((share, index) => within(from, share, index)),
    clip: { position: area.position, size: area.size },
  }
}
