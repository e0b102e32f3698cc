// Paul Bourke's warp meshes, for domes that are lit through a spherical mirror.
import * as z from 'zod'
import { parseDecimal } from './decimal'
import { FileError } from './file-error'

const MAX_NODES = 1_000_000

/** Where it is on the screen, where it is on the master, and how bright it is. */
const MeshNode = z.tuple([z.number(), z.number(), z.number(), z.number(), z.number()])
type MeshNode = z.infer<typeof MeshNode>

export const WarpMesh = z.object({
  /** Its last column joins its first. */
  polar: z.boolean(),
  columns: z.int(),
  /** Row by row from the bottom. */
  nodes: z.array(MeshNode),
})
export type WarpMesh = z.infer<typeof WarpMesh>

export const WarpList = z.object({ meshes: z.array(z.string()) })

interface MeshFileLine {
  number: number
  fields: string[]
}

/** Errors name the `file` and the line. */
export function parseWarpMesh(text: string, file: string): WarpMesh {
  function refuse({ number }: Pick<MeshFileLine, 'number'>, problem: string): never {
    throw new FileError({ file, line: number }, problem)
  }

  function numbersOn(line: MeshFileLine, count: number, what: string): number[] {
    const { fields } = line
    if (fields.length !== count) refuse(line, `expected ${what}, but found ${fields.length} values`)
    return fields.map((field, at) => {
      // Values are parted by spaces, so a comma can only be a decimal one.
      const value = parseDecimal(field)
      return Number.isFinite(value) ? value : refuse(line, `value ${at + 1} is not a number`)
    })
  }

  const lines = text
    .split(/\r\n|[\r\n]/)
    .map((line, at): MeshFileLine => ({ number: at + 1, fields: line.match(/\S+/g) ?? [] }))
    .filter(({ fields }) => fields.length > 0)
  const [typeLine, sizeLine, ...rest] = lines
  const end = { number: lines.at(-1)?.number ?? 1 }
  if (!typeLine) refuse(end, 'the file is empty')

  const [type] = numbersOn(typeLine, 1, 'the type, 1 or 2')
  if (type !== 1 && type !== 2) refuse(typeLine, 'the type must be 1 (polar) or 2 (rectangular)')
  if (!sizeLine) refuse(end, 'the file ends before the numbers of columns and rows')
  const [columns = 0, rows = 0] = numbersOn(sizeLine, 2, 'the numbers of columns and rows')
  const count = columns * rows
  if (![columns, rows].every((side) => Number.isInteger(side) && side >= 2) || count > MAX_NODES) {
    refuse(
      sizeLine,
      `columns and rows must be whole numbers from 2, and ${MAX_NODES} nodes at most`,
    )
  }

  const nodes = rest.slice(0, count).map((line) => numbersOn(line, 5, 'x y u v i') as MeshNode)
  const surplus = rest[count]
  if (surplus) refuse(surplus, `there are more than the ${columns} × ${rows} nodes announced`)
  if (nodes.length < count) refuse(end, `the file ends after ${nodes.length} of ${count} nodes`)
  return { polar: type === 1, columns, nodes }
}

/** Three node numbers for each triangle, without the cells that the mesh leaves dark. */
export function warpTriangles({ polar, columns, nodes }: WarpMesh): number[] {
  const isLit = nodes.map(([, , u, v, i]) => i >= 0 && Math.min(u, v) >= 0 && Math.max(u, v) <= 1)
  return nodes.slice(0, -columns).flatMap((_, node) => {
    const isLastColumn = node % columns === columns - 1
    if (isLastColumn && !polar) return []
    const beside = isLastColumn ? node + 1 - columns : node + 1
    const corners = [node, beside, beside + columns, node, beside + columns, node + columns]
    return corners.every((corner) => isLit[corner]) ? corners : []
  })
}
