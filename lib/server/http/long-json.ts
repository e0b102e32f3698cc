import type { ServerResponse } from 'node:http'
import { pipeline } from 'node:stream/promises'
import { giveWay } from '@/lib/server/slices'
import { JSON_HEADERS } from './exchange'

const CHUNK_LENGTH = 16_384

/** Like `sendJson`, for a body whose lists can be long. It is written a slice at a time. */
export function sendLongJson(response: ServerResponse, body: object): Promise<void> {
  response.writeHead(200, JSON_HEADERS)
  return pipeline(chunksOf(body), response)
}

async function* chunksOf(body: object): AsyncGenerator<string> {
  let chunk = '{'
  const fields = Object.entries(body).filter(([, value]) => value !== undefined)
  for (const [index, [name, value]] of fields.entries()) {
    chunk += `${index > 0 ? ',' : ''}${JSON.stringify(name)}:`
    if (!Array.isArray(value)) {
      chunk += JSON.stringify(value)
      continue
    }
    chunk += '['
    for (const [at, item] of value.entries()) {
      chunk += (at > 0 ? ',' : '') + JSON.stringify(item)
      if (chunk.length < CHUNK_LENGTH) continue
      yield chunk
      chunk = ''
      await giveWay()
    }
    chunk += ']'
  }
  yield `${chunk}}`
}
