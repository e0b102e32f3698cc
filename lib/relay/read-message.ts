import { isJsonObject, parseJson, type JsonObject } from '@/lib/protocol/json'
import type { Limits } from './limits'

export type Reading = { message: JsonObject } | { error: string }

type ShapeLimits = Pick<Limits, 'nesting' | 'containers' | 'fields'>

export function readMessage(text: string, limits: ShapeLimits): Reading {
  const exceeded = exceededLimit(text, limits)
  if (exceeded) return { error: `Message is over the ${exceeded}` }
  const message = parseJson(text)
  if (message === undefined) return { error: 'Message is not valid JSON' }
  return isJsonObject(message) ? { message } : { error: 'Message must be a JSON object' }
}

/** Looks at the text, so that a shape that would take seconds to build never is. */
function exceededLimit(text: string, limits: ShapeLimits): string | undefined {
  let [depth, containers, fields] = [0, 0, 0]
  for (let at = 0; at < text.length; at++) {
    const character = text[at]
    if (character === '"') at = closingQuote(text, at)
    else if (character === '}' || character === ']') depth--
    else if (character === ':' && ++fields > limits.fields)
      return `limit of ${limits.fields} fields`
    else if (character === '{' || character === '[') {
      if (++depth > limits.nesting) return `JSON nesting limit of ${limits.nesting}`
      if (++containers > limits.containers)
        return `limit of ${limits.containers} objects and arrays`
    }
  }
  return undefined
}

function closingQuote(text: string, opening: number): number {
  for (let at = text.indexOf('"', opening + 1); at >= 0; at = text.indexOf('"', at + 1)) {
    let backslashes = 0
    while (text[at - 1 - backslashes] === '\\') backslashes++
    if (backslashes % 2 === 0) return at
  }
  return text.length
}
