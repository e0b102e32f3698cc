export type Cell = string | number | Date | null

/** Without it, Excel reads UTF-8 as the machine's own code page. */
export const BYTE_ORDER_MARK = '\uFEFF'

const FORMULA = /^\s*[=+\-@＝＋－＠]|^[\t\r\n]/

/** Where the decimal mark is a comma, Excel expects semicolons between cells. */
export function csvLine(cells: Cell[], decimalComma: boolean): string {
  return cells.map((cell) => written(cell, decimalComma)).join(decimalComma ? ';' : ',') + '\r\n'
}

function written(cell: Cell, decimalComma: boolean): string {
  if (cell === null) return ''
  // A damaged time has no JSON.
  if (cell instanceof Date) return (cell.toJSON() ?? '').slice(0, 19).replace('T', ' ')
  if (typeof cell === 'number') return decimalComma ? String(cell).replace('.', ',') : String(cell)
  const text = FORMULA.test(cell) ? `'${cell}` : cell
  return `"${text.replaceAll('"', '""').replace(/\r\n?/g, '\n')}"`
}
