// Shows over HTTP, a chunk at a time, with votes let in between.
import type { ServerResponse } from 'node:http'
import { pipeline } from 'node:stream/promises'
import { MAX_SHOW_BYTES, type ShowSummary } from '@/lib/protocol/show-library'
import { HttpError, type Exchange } from '@/lib/server/http/exchange'
import { giveWay } from '@/lib/server/slices'
import type { Chunks } from './channel'
import { slowly } from './intake'
import type { WithContent } from './show-library'

export async function receiveShow({ request, response }: Exchange): Promise<Chunks> {
  const chunks: Chunks = []
  let size = 0
  try {
    for await (const chunk of slowly(request.iterator({ destroyOnReturn: false }))) {
      if ((size += chunk.length) > MAX_SHOW_BYTES) break
      chunks.push(chunk)
    }
  } catch {
    throw new HttpError(400, 'The body was cut short.')
  }
  if (size <= MAX_SHOW_BYTES) return chunks
  request.resume()
  response.setHeader('connection', 'close')
  throw new HttpError(413, `The body is over the limit of ${MAX_SHOW_BYTES} bytes.`)
}

/** A `StoredShow`, or a `SavedShow`. */
export function sendShow(
  response: ServerResponse,
  status: number,
  { summary, content }: WithContent<ShowSummary>,
): Promise<void> {
  response.setHeader('etag', `"${summary.revision}"`)
  const opening = `${JSON.stringify(summary).slice(0, -1)},"content":`
  return sendInParts(response, status, [opening, ...content, '}'])
}

/** A `ShowList`. */
export function sendList(response: ServerResponse, shows: Iterable<ShowSummary>): Promise<void> {
  function* parts(): Generator<string> {
    yield '{"shows":['
    let separator = ''
    for (const show of shows) {
      yield separator + JSON.stringify(show)
      separator = ','
    }
    yield ']}'
  }
  return sendInParts(response, 200, parts())
}

async function sendInParts(
  response: ServerResponse,
  status: number,
  json: Iterable<string | Uint8Array>,
): Promise<void> {
  async function* paced(): AsyncGenerator<string | Uint8Array> {
    for (const part of json) {
      yield part
      await giveWay()
    }
  }
  response.writeHead(status, {
    'content-type': 'application/json; charset=utf-8',
    'cache-control': 'no-store',
  })
  // It fails only if the reader has left.
  await pipeline(paced, response).catch(() => {})
}
