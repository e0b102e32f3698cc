// The meshes that are lists of numbers in text: Bourke's, Wavefront's and SimCAD's.
import { at } from '@/lib/geometry/lists'
import { clamp } from '@/lib/geometry/numbers'
import { numberFrom, type Setting } from '@/lib/projectors/config/setting'
import { parseXmlSettings } from '@/lib/projectors/config/syntax'
import {
  isInRange,
  LARGEST_NUMBER,
  lineAt,
  numberOnLine,
  quote,
  refuseLine,
  textOf,
  type CalibrationFile,
} from '@/lib/projectors/source-file'
import type { Pair } from '@/lib/protocol/projectors'
import { parseWarpMesh, warpTriangles } from '@/lib/protocol/warp-mesh'
import { gridMesh, meshOf, MOST_TRIANGLES, MOST_VERTICES, type ShareMesh } from './warp'

/** Its x spans ± the `aspect` of its viewport. */
export function readBourkeMesh(file: CalibrationFile, aspect: number): ShareMesh {
  const text = textOf(file)
  const warp = parseWarpMesh(text, file.name)
  const { nodes } = warp
  const wild = nodes.findIndex((node) => !node.every(isInRange))
  if (wild >= 0) {
    // Two lines come before the nodes, and empty ones do not count.
    const lines = [...text.matchAll(/\S[^\n]*/g)]
    refuseLine(file, lineAt(text, at(lines, wild + 2).index), 'a number is too large')
  }
  const mesh = meshOf(
    nodes.length,
    (index) => {
      const [x, y, u, v] = at(nodes, index)
      return [(x / aspect + 1) / 2, (y + 1) / 2, u, v]
    },
    warpTriangles(warp),
  )
  if (mesh.triangles.length === 0) refuseLine(file, 1, 'every cell of the mesh is dark')
  return { ...mesh, brightness: Float32Array.from(nodes, (node) => clamp(node[4], 0, 1)) }
}

/** A face's corner, by its `v` and its `vt`, from 0. */
interface ObjCorner {
  position: number
  lookup: number
  line: number
}

const OBJ_CORNER = /^(-?\d{1,9})(?:\/(-?\d{1,9})?(?:\/-?\d*)?)?$/

/** Its x spans ± `halfWidth`. Normals, groups and materials say nothing of a warp. */
export function readObjMesh(file: CalibrationFile, halfWidth = 1): ShareMesh {
  const positions: Pair[] = []
  const lookups: Pair[] = []
  const corners: ObjCorner[] = []
  const cornerNumbers = new Map<string, number>()
  const triangles: number[] = []

  function pairOn(line: number, [keyword, first, second]: string[]): Pair {
    if (!first || !second) refuseLine(file, line, `"${keyword}" needs two numbers`)
    return [numberOnLine(file, line, first), numberOnLine(file, line, second)]
  }

  function cornerOn(line: number, field: string): number {
    const [, v, vt = v] = OBJ_CORNER.exec(field) ?? []
    if (!v) refuseLine(file, line, `${quote(field)} is not the number of a vertex`)
    // A negative number counts back from here.
    const indexOf = (number: number, list: Pair[]): number =>
      number < 0 ? list.length + number : number - 1
    const [position, lookup] = [indexOf(Number(v), positions), indexOf(Number(vt), lookups)]
    const key = `${position}/${lookup}`
    const number = cornerNumbers.get(key) ?? corners.push({ position, lookup, line }) - 1
    cornerNumbers.set(key, number)
    if (corners.length > MOST_VERTICES) refuseLine(file, line, 'the mesh has too many vertices')
    return number
  }

  function addFace(line: number, fields: string[]): void {
    if (fields.length < 3) refuseLine(file, line, 'a face needs three vertices')
    if (triangles.length / 3 + fields.length - 2 > MOST_TRIANGLES) {
      refuseLine(file, line, 'the mesh has too many triangles')
    }
    const face = fields.map((field) => cornerOn(line, field))
    for (let last = 2; last < face.length; last++) {
      triangles.push(at(face, 0), at(face, last - 1), at(face, last))
    }
  }

  const lines = textOf(file).trimEnd().split('\n')
  lines.forEach((text, index) => {
    const fields = text.replace(/#.*/s, '').match(/\S+/g) ?? []
    if (fields[0] === 'v') positions.push(pairOn(index + 1, fields))
    if (fields[0] === 'vt') lookups.push(pairOn(index + 1, fields))
    if (fields[0] === 'f') addFace(index + 1, fields.slice(1))
  })
  if (triangles.length === 0) refuseLine(file, lines.length, 'the file ends without a face ("f")')

  return meshOf(
    corners.length,
    (index) => {
      const { position, lookup, line } = at(corners, index)
      const lacks = (keyword: string, wanted: number, list: Pair[]): never =>
        refuseLine(file, line, `the face needs "${keyword}" ${wanted + 1}, of ${list.length}`)
      const [x, y] = positions[position] ?? lacks('v', position, positions)
      const [u, v] = lookups[lookup] ?? lacks('vt', lookup, lookups)
      return [(x / halfWidth + 1) / 2, (y + 1) / 2, u, v]
    },
    triangles,
  )
}

/** Shifts from a regular square grid, in shares of the viewport. */
function simcadShifts(file: CalibrationFile, list: Setting): number[] {
  const range = list.need(numberFrom(0.001, LARGEST_NUMBER), 'range')
  const { text, line } = list.content
  const shifts: number[] = []
  text.split('\n').forEach((row, index) => {
    for (const [field] of row.matchAll(/\S+/g)) {
      const count = shifts.push(numberOnLine(file, line + index, field) / range)
      if (count > MOST_VERTICES) refuseLine(file, line + index, 'the mesh has too many vertices')
    }
  })
  return shifts
}

export function readSimcadMesh(file: CalibrationFile): ShareMesh {
  const root = parseXmlSettings(textOf(file), file.name)
  const definition = root.group('geometrydefinition')
  const [xList, yList] = ['x', 'y'].map((axis) => definition?.group(`${axis}flatparameters`))
  if (!xList || !yList) {
    return root.refuse('expected a GeometryDefinition with X-FlatParameters and Y-FlatParameters')
  }
  const [across, down] = [simcadShifts(file, xList), simcadShifts(file, yList)]
  const side = Math.sqrt(across.length)
  if (!Number.isInteger(side) || side < 2) {
    xList.refuse(`${across.length} numbers do not make a square grid`)
  }
  if (down.length !== across.length) {
    yList.refuse(`there are ${down.length} numbers for Y, but ${across.length} for X`)
  }
  return gridMesh(side, side, (column, row, [u, v]) => {
    const node = row * side + column
    return [u + at(across, node), v - at(down, node), u, v]
  })
}
