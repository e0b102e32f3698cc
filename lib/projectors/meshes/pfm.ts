// Portable float maps: a grid of pairs, which means something else to each program that writes one.
import { floatAt, refuseByte, type CalibrationFile } from '@/lib/projectors/source-file'
import { parseDecimal } from '@/lib/protocol/decimal'
import type { Pair } from '@/lib/protocol/projectors'
import { gridMesh, type ShareMesh } from './warp'

const HEADER = /^PF\s+(\d+)\s+(\d+)\s+(\S+)[ \t]*\r?\n/
const LONGEST_HEADER = 100
/** Three floats. The third is an error estimate, and NaN in real files. */
const NODE_BYTES = 12

interface FloatMap {
  columns: number
  rows: number
  /** Of all nodes' two values. */
  mean: number
  /** Rows count from the top. */
  pairAt: (column: number, row: number) => Pair
}

function readFloatMap(file: CalibrationFile, fewestColumns = 2): FloatMap {
  const { bytes } = file
  const head = bytes.toString('latin1', 0, LONGEST_HEADER)
  if (head.startsWith('Pf'))
    refuseByte(file, 0, 'a grey PFM has one value a node, and a warp needs two')
  const [header, width, height, scale = ''] = HEADER.exec(head) ?? []
  if (!header || Number.isNaN(parseDecimal(scale))) {
    refuseByte(file, 0, 'expected "PF", the numbers of columns and rows, and a scale')
  }
  const [columns, rows] = [Number(width), Number(height)]
  if (columns < fewestColumns || rows < 2) {
    refuseByte(file, 3, `${columns} × ${rows} nodes are too few for a mesh`)
  }
  const end = header.length + columns * rows * NODE_BYTES
  if (bytes.length < end) {
    refuseByte(file, bytes.length, `the file ends within its ${columns} × ${rows} nodes`)
  }

  const isBigEndian = parseDecimal(scale) > 0 && looksBigEndian(bytes.subarray(header.length, end))
  let total = 0
  for (let byte = header.length; byte < end; byte += NODE_BYTES) {
    total += floatAt(file, byte, isBigEndian) + floatAt(file, byte + 4, isBigEndian)
  }
  function pairAt(column: number, row: number): Pair {
    const byte = end - ((rows - row) * columns - column) * NODE_BYTES
    return [floatAt(file, byte, isBigEndian), floatAt(file, byte + 4, isBigEndian)]
  }
  return { columns, rows, mean: total / (2 * columns * rows), pairAt }
}

/** A positive scale means big-endian. SGCT never looks at it, so files get it wrong unnoticed. */
function looksBigEndian(nodes: Buffer): boolean {
  const isLikely = (value: number): number => Number(Math.abs(value) > 1e-4 && Math.abs(value) < 10)
  let lead = 0
  for (let byte = 0; byte < nodes.length; byte += NODE_BYTES) {
    lead += isLikely(nodes.readFloatBE(byte)) - isLikely(nodes.readFloatLE(byte))
  }
  return lead > 0
}

function lookupMesh({ columns, rows, pairAt }: FloatMap): ShareMesh {
  return gridMesh(columns, rows, (column, row, screen) => [...screen, ...pairAt(column, row)])
}

/** For a `TextureMappedProjection`: what each node of a regular grid on the screen looks up. */
export function readLookupPfm(file: CalibrationFile): ShareMesh {
  return lookupMesh(readFloatMap(file))
}

/** Where the middle of each cell of the picture goes. Two eyes lie side by side, and this is the left. */
export function readPositionPfm(file: CalibrationFile): ShareMesh {
  const { columns: both, rows, pairAt } = readFloatMap(file, 4)
  const columns = Math.floor(both / 2)
  return gridMesh(columns, rows, (column, row) => [
    ...pairAt(column, row),
    (column + 0.5) / columns,
    1 - (row + 0.5) / rows,
  ])
}

/** Nothing in an MPCDI file says which it holds, but offsets lie around 0 and lookups around ½. */
export function readMpcdiPfm(file: CalibrationFile): ShareMesh {
  const map = readFloatMap(file)
  if (map.mean > 0.25) return lookupMesh(map)
  return gridMesh(map.columns, map.rows, (column, row, [u, v]) => {
    const [right, up] = map.pairAt(column, row)
    return [u + right, v + up, u, v]
  })
}
