// Igloo's URI messages: `layer/geometry/position/set?id=a+x=0.5`. Nothing is percent-encoded.

/** A key may come more than once, as in a list, whose items are in braces. */
export type Query = [key: string, value: string | Query][]

export interface UriMessage {
  path: string
  query: Query
}

const [OPEN, CLOSE] = ['"#', '#"']
const NEEDS_WRAPPING = /[+{}]|^"#|^\s|\s$/
const DEEPEST = 8
/** In one message from a desk. */
export const MOST_ARGUMENTS = 64

/** Whether an argument is what a button sends when it is let go, or a switch when it is off. */
export function isOff(argument: string): boolean {
  return /^\s*([-+]?(0+([.,]0*)?|[.,]0+)|false|off)\s*$/i.test(argument)
}

/** Throws a `SyntaxError` that says what is wrong. It quotes nothing, which might be a key. */
export function parseUri(message: string, mostArguments = Infinity): UriMessage {
  const text = message.trim()
  const mark = text.includes('?') ? text.indexOf('?') : text.length
  let at = mark + 1
  let count = 0

  function until(stops: string): string {
    const start = at
    while (at < text.length && !stops.includes(text.charAt(at))) at++
    return text.slice(start, at)
  }

  function value(depth: number): string | Query {
    if (text.startsWith(OPEN, at)) {
      const [start, end] = [at + OPEN.length, text.indexOf(CLOSE, at + OPEN.length)]
      if (end < 0) throw new SyntaxError('A wrapped value is not closed')
      at = end + CLOSE.length
      return text.slice(start, end)
    }
    if (text[at] !== '{') return until(depth > 0 ? '+}' : '+')
    if (depth === DEEPEST) throw new SyntaxError('Braces are nested too deep')
    at++
    const inner = pairs(depth + 1)
    if (text[at++] !== '}') throw new SyntaxError('A brace is not closed')
    return inner
  }

  function pairs(depth: number): Query {
    const query: Query = []
    for (; at < text.length && text[at] !== '}'; at++) {
      if (++count > mostArguments) throw new SyntaxError('There are too many arguments')
      const key = until('=+}')
      if (text[at] === '=') {
        at++
        query.push([key, value(depth)])
      } else if (key) throw new SyntaxError(`An argument has no "=" before character ${at + 1}`)
      if (text[at] !== '+') break
    }
    return query
  }

  const query = pairs(0)
  if (at < text.length) throw new SyntaxError(`Something is out of place at character ${at + 1}`)
  return { path: text.slice(0, mark).replace(/^\//, ''), query }
}

/** Whatever text a value holds, it stays one value of one message. */
export function formatUri({ path, query }: UriMessage): string {
  return query.length > 0 ? `${path}?${formatQuery(query)}` : path
}

function formatQuery(query: Query): string {
  return query
    .map(
      ([key, value]) =>
        `${key}=${typeof value === 'string' ? formatText(value) : `{${formatQuery(value)}}`}`,
    )
    .join('+')
}

function formatText(value: string): string {
  // The grammar has no way to write a line break or the closing mark, so they become look-alikes.
  const text = value.replace(/\p{Cc}/gu, ' ').replaceAll(CLOSE, '#”')
  return NEEDS_WRAPPING.test(text) ? OPEN + text + CLOSE : text
}
