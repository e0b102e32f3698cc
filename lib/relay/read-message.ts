import { isJsonObject, parseJson, type JsonObject } from '@/lib/protocol/json'

export type Reading = { message: JsonObject } | { error: string }

export function readMessage(text: string, maxNesting: number): Reading {
  if (nestsDeeperThan(text, maxNesting)) {
    return { error: `Message is over the JSON nesting limit of ${maxNesting}` }
  }
  const message = parseJson(text)
  if (message === undefined) return { error: 'Message is not valid JSON' }
  return isJsonObject(message) ? { message } : { error: 'Message must be a JSON object' }
}

/** Looks at the text, so that a hostile depth is never built. */
function nestsDeeperThan(text: string, limit: number): boolean {
  let depth = 0
  for (let at = 0; at < text.length; at++) {
    const character = text[at]
    if (character === '"') at = closingQuote(text, at)
    else if (character === '}' || character === ']') depth--
    else if ((character === '{' || character === '[') && ++depth > limit) return true
  }
  return false
}

function closingQuote(text: string, opening: number): number {
  for (let at = text.indexOf('"', opening + 1); at >= 0; at = text.indexOf('"', at + 1)) {
    let backslashes = 0
    while (text[at - 1 - backslashes] === '\\') backslashes++
    if (backslashes % 2 === 0) return at
  }
  return text.length
}
