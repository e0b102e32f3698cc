// Reads the cells of an Excel workbook, which is a zip file of XML.
import { posix } from 'node:path'
import { SaxesParser } from 'saxes'
import { damaged, readPart } from '@/lib/city/read/files'
import { readZipped } from '@/lib/city/read/zip-file'
import { counted } from '@/lib/city/wording'
import { decodeText } from '@/lib/protocol/decode-text'
import { UserError } from '@/lib/protocol/problem'
import type { TableCell } from './values'

const MOST_CELLS = 20_000_000
const LAST_ROW = 1_048_576
const OLD_OR_LOCKED = 'd0cf11e0'
/** The number formats that are dates and times in every workbook. */
const DATE_FORMATS = /^(1[4-9]|2[0-2]|4[5-7])$/
/** Days are counted from the end of 1899. */
const DAY_OF_1970 = 25_569
const DAY_MS = 86_400_000

type TagAttributes = Record<string, string | undefined>

export interface Worksheet {
  name: string
  isHidden: boolean
  rows(): Promise<TableCell[][]>
}

interface XmlVisitor {
  open?(name: string, attributes: TagAttributes): void
  /** With the text since the last tag that opened. */
  close?(name: string, text: string): void
}

export async function openWorkbook(path: string): Promise<Worksheet[]> {
  if ((await readPart(path, 0, 4)).toString('hex') === OLD_OR_LOCKED) {
    throw new UserError(
      `${path} has a password, or is in Excel's older format. Save it again as .xlsx or CSV, with no password.`,
    )
  }
  const targets = new Map<string | undefined, string>()
  await visitPart(path, 'xl/_rels/workbook.xml.rels', {
    open: (_, { Id, Target = '' }) => targets.set(Id, posix.resolve('/xl', Target).slice(1)),
  })
  const [strings, dateStyles] = [await readStrings(path), await readDateStyles(path)]
  const sheets: Worksheet[] = []
  await visitPart(path, 'xl/workbook.xml', {
    open(tag, attributes) {
      const id = Object.entries(attributes).find(([key]) => key.endsWith(':id'))?.[1]
      if (tag !== 'sheet') return
      sheets.push({
        name: attributes.name ?? '',
        isHidden: /hidden/i.test(attributes.state ?? ''),
        rows: () => readRows(path, targets.get(id) ?? '', strings, dateStyles),
      })
    },
  })
  if (sheets.length === 0)
    throw new UserError(`${path} is not an Excel workbook. Save the sheet as .xlsx or CSV.`)
  return sheets
}

async function visitPart(path: string, part: string, visitor: XmlVisitor): Promise<void> {
  const [bytes] = await readZipped(path, new RegExp(`^${part.replace(/\W/g, '\\$&')}$`, 'i'))
  if (!bytes) return
  const parser = new SaxesParser()
  const local = (name: string): string => name.slice(name.indexOf(':') + 1)
  let text = ''
  parser.on('opentag', ({ name, attributes }) => {
    text = ''
    visitor.open?.(local(name), attributes)
  })
  parser.on('text', (more) => (text += more))
  parser.on('cdata', (more) => (text += more))
  parser.on('closetag', ({ name }) => visitor.close?.(local(name), text))
  try {
    parser.write(decodeText(bytes)).close()
  } catch (error) {
    damaged(path, 'as an Excel workbook')(error)
  }
}

/** The texts that cells refer to by number. One may be in runs, and have a guide to how it is said. */
async function readStrings(path: string): Promise<string[]> {
  const strings: string[] = []
  let [whole, isPhonetic] = ['', false]
  await visitPart(path, 'xl/sharedStrings.xml', {
    open: (tag) => (isPhonetic ||= tag === 'rPh'),
    close(tag, text) {
      if (tag === 't' && !isPhonetic) whole += text
      if (tag !== 'si') return
      strings.push(unescaped(whole))
      whole = ''
      isPhonetic = false
    },
  })
  return strings
}

function unescaped(text: string): string {
  return text.replace(/_x([\da-f]{4})_/gi, (_, code: string) =>
    String.fromCharCode(parseInt(code, 16)),
  )
}

/** Whether each style shows a date, which is stored as a number but measures nothing. */
async function readDateStyles(path: string): Promise<boolean[]> {
  const custom = new Map<string, boolean>()
  const styles: boolean[] = []
  let isInCellStyles = false
  await visitPart(path, 'xl/styles.xml', {
    open(tag, { numFmtId = '', formatCode = '' }) {
      isInCellStyles ||= tag === 'cellXfs'
      if (tag === 'numFmt')
        custom.set(numFmtId, /[dyh]/i.test(formatCode.replace(/"[^"]*"|\[[^\]]*\]|\\./g, '')))
      if (tag === 'xf' && isInCellStyles)
        styles.push(custom.get(numFmtId) ?? DATE_FORMATS.test(numFmtId))
    },
    close: (tag) => (isInCellStyles &&= tag !== 'cellXfs'),
  })
  return styles
}

async function readRows(
  path: string,
  part: string,
  strings: string[],
  dateStyles: boolean[],
): Promise<TableCell[][]> {
  const rows: TableCell[][] = []
  let [row, cell, value, count]: [TableCell[], TagAttributes, string, number] = [[], {}, '', 0]
  let column = -1
  await visitPart(path, part, {
    open(tag, attributes) {
      if (tag === 'row') {
        while (rows.length < Math.min(Number(attributes.r), LAST_ROW) - 1) rows.push([])
        rows.push((row = []))
        column = -1
      } else if (tag === 'c') {
        cell = attributes
        value = ''
        column = columnOf(cell.r) ?? column + 1
      }
    },
    close(tag, text) {
      if (tag === 'v' || tag === 't') value += text
      if (tag !== 'c' || value === '') return
      count += Math.max(1, column + 1 - row.length)
      if (count > MOST_CELLS) {
        throw new UserError(
          `${path} has over ${counted(MOST_CELLS, 'cell')}. Keep only the rows and columns that you need.`,
        )
      }
      while (row.length < column) row.push('')
      row[column] =
        cell.t === 's'
          ? (strings[Number(value)] ?? '')
          : cellOf(value, cell.t, dateStyles[Number(cell.s)])
    },
  })
  return rows
}

function cellOf(value: string, type = 'n', isDate = false): TableCell {
  if (type === 'b') return value === '1' ? 'Yes' : 'No'
  if (type === 'e') return ''
  if (type !== 'n') return unescaped(value)
  const date = new Date((Number(value) - DAY_OF_1970) * DAY_MS)
  return isDate && !Number.isNaN(date.getTime()) ? date.toISOString().slice(0, 10) : Number(value)
}

/** "AB12" is in column 27, counted from 0. */
function columnOf(reference = ''): number | undefined {
  const letters = /^[A-Z]{1,3}/.exec(reference)?.[0]
  return letters
    ? [...Buffer.from(letters)].reduce((total, code) => total * 26 + code - 64, 0) - 1
    : undefined
}
