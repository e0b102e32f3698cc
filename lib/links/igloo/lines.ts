const LINE_ENDS = ['\n', '\r', '\0']
const LINE = /[^\s\0][^\r\n\0]*/g

/** The lines that are not blank, each found only when it is asked for. */
export function* linesIn(text: string): Generator<string> {
  for (const [line] of text.matchAll(LINE)) yield line
}

/** Joins the pieces of a TCP stream into lines, and searches no piece twice. */
export class LineReader {
  /** The line that has not been ended yet. */
  rest = ''

  take(piece: string): Iterable<string> {
    const end = Math.max(...LINE_ENDS.map((mark) => piece.lastIndexOf(mark))) + 1
    const whole = end > 0 ? this.rest + piece.slice(0, end) : ''
    this.rest = end > 0 ? piece.slice(end) : this.rest + piece
    return linesIn(whole)
  }
}
