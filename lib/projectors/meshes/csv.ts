// domeprojection.com's meshes: a row for each node of a grid, with y and v downwards.
import {
  numberOnLine,
  refuseLine,
  textOf,
  type CalibrationFile,
} from '@/lib/projectors/source-file'
import { gridMesh, MOST_VERTICES, type ShareMesh, type ShareVertex } from './warp'

const COLUMNS = ['x', 'y', 'u', 'v', 'column', 'row']
const LONGEST_ROW = 4096
const MOST_HEAD_ROWS = 20

interface CsvRow {
  line: number
  fields: string[]
}

/**
 * A spreadsheet may have saved it again, with its own delimiter and quotes. csv-parse would take a
 * minute over a large mesh under a title, since it makes an error of each row of another length.
 */
function rowsOf(file: CalibrationFile): CsvRow[] {
  const lines = textOf(file).split('\n')
  const long = lines.findIndex((row) => row.length > LONGEST_ROW)
  if (long >= 0) refuseLine(file, long + 1, 'the row is too long')
  const parts = (mark: string): boolean =>
    lines.slice(0, MOST_HEAD_ROWS).some((row) => row.split(mark).length >= COLUMNS.length)
  const mark = [';', '\t', '|', ','].find(parts) ?? ';'
  const field = new RegExp(`[${mark}](?: *"([^"]*)" *(?![^${mark}])|([^${mark}]*))`, 'g')

  const rows: CsvRow[] = []
  lines.forEach((row, index) => {
    const found = (mark + row).matchAll(field)
    const fields = Array.from(found, ([, quoted, bare = '']) => (quoted ?? bare).trim())
    if (row.startsWith('# ') || !fields.some(Boolean)) return
    const line = index + 1
    if (rows.push({ line, fields }) > MOST_VERTICES) refuseLine(file, line, 'too many rows')
  })
  return rows
}

/** Goes by the header's names if it has them all, and else by SGCT's order. */
function layoutOf(rows: CsvRow[]): { order: number[]; body: CsvRow[] } {
  for (const [index, { fields }] of rows.slice(0, MOST_HEAD_ROWS).entries()) {
    const names = fields.map((name) => name.toLowerCase())
    const order = COLUMNS.map((name) => names.indexOf(name))
    if (!order.includes(-1)) return { order, body: rows.slice(index + 1) }
  }
  const hasHeader = /^\p{L}/u.test(rows[0]?.fields[0] ?? '')
  return { order: [...COLUMNS.keys()], body: rows.slice(hasHeader ? 1 : 0) }
}

export function readCsvMesh(file: CalibrationFile): ShareMesh {
  const all = rowsOf(file)
  const { order, body } = layoutOf(all)
  const nodes = new Map<string, ShareVertex>()
  let [columns, rows] = [0, 0]
  for (const { line, fields } of body) {
    const [x = 0, y = 0, u = 0, v = 0, column = 0, row = 0] = order.map((index) =>
      numberOnLine(
        file,
        line,
        fields[index] ?? refuseLine(file, line, `expected ${COLUMNS.join(';')}`),
      ),
    )
    if (![column, row].every((index) => Number.isInteger(index) && index >= 0)) {
      refuseLine(file, line, 'the column and the row must be whole numbers from 0')
    }
    const key = `${column} ${row}`
    if (nodes.has(key)) refuseLine(file, line, `column ${column} of row ${row} comes twice`)
    nodes.set(key, [x, 1 - y, u, 1 - v])
    columns = Math.max(columns, column + 1)
    rows = Math.max(rows, row + 1)
  }

  const end = all.at(-1)?.line ?? 1
  if (columns < 2 || rows < 2) refuseLine(file, end, 'the file ends before it has 2 × 2 nodes')
  const cutShort = (): never =>
    refuseLine(file, end, `the file ends after ${nodes.size} of ${columns} × ${rows} nodes`)
  if (nodes.size < columns * rows) cutShort()
  return gridMesh(columns, rows, (column, row) => nodes.get(`${column} ${row}`) ?? cutShort())
}
