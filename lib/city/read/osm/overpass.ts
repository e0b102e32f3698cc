import { createWriteStream } from 'node:fs'
import { pipeline } from 'node:stream/promises'
import { setTimeout } from 'node:timers/promises'
import { readEnds } from '@/lib/city/read/files'
import type { OnProgress } from '@/lib/city/source'
import { megabytes } from '@/lib/city/wording'
import type { BoundingBox } from '@/lib/geometry/box'
import { errorMessage, UserError } from '@/lib/protocol/problem'
import { throwIfSystemFailure } from '@/lib/protocol/system-error'
import { failureIn } from './xml-file'

const SERVER_SECONDS = 180
const PATIENCE_MS = 600_000
const ATTEMPTS = 4
const USUAL_WAIT_S = 15
const LONGEST_WAIT_S = 120
const BUSY = [429, 502, 503, 504]
const LARGEST_ANSWER = 1024 * 2 ** 20
const KEYS =
  'building building:part highway railway public_transport natural waterway landuse leisure amenity man_made place'

/** A failure that another attempt may not have. */
class TransientFailure extends Error {
  constructor(
    message: string,
    readonly waitS = 1,
  ) {
    super(message)
  }
}

/** Saves the whole of a district as OpenStreetMap XML, or fails. */
export async function download(
  address: string,
  box: BoundingBox,
  path: string,
  onProgress: OnProgress,
): Promise<void> {
  const { host } = new URL(address)
  for (let attempt = 1; ; attempt++) {
    onProgress(`Downloading from ${host}`)
    try {
      return await tryDownload(address, queryFor(box), path, attempt)
    } catch (error) {
      throwIfSystemFailure(error)
      if (
        !(error instanceof TransientFailure) ||
        attempt === ATTEMPTS ||
        error.waitS > LONGEST_WAIT_S
      ) {
        throw new UserError(
          `Cannot download from ${host}: ${errorMessage(error)}. Try later or with a smaller ` +
            'district, name another server with --overpass, or import an extract from a file.',
        )
      }
      onProgress(`Trying again in ${error.waitS} s, because ${error.message}`)
      await setTimeout(error.waitS * 1000)
    }
  }
}

function queryFor({ minX, minZ, maxX, maxZ }: BoundingBox): string {
  const bbox = [minZ, minX, maxZ, maxX].map((angle) => angle.toFixed(6)).join(',')
  const filters = KEYS.split(' ').map((key) => `nw["${key}"];rel[type=multipolygon]["${key}"];`)
  const wanted = filters.join('').replaceAll(';', `(${bbox});`)
  return `[out:xml][timeout:${SERVER_SECONDS}];(${wanted});(._;>;);out body qt;`
}

async function tryDownload(
  address: string,
  query: string,
  path: string,
  attempt: number,
): Promise<void> {
  const response = await fetch(address, {
    method: 'POST',
    body: new URLSearchParams({ data: query }),
    headers: { 'user-agent': 'Kupol' },
    signal: AbortSignal.timeout(PATIENCE_MS),
  }).catch((error: unknown) => {
    const cause = error instanceof Error ? (error.cause ?? error) : error
    throw new Error(`it cannot be reached (${errorMessage(cause)})`)
  })

  if (!response.ok || !response.body) {
    await response.body?.cancel()
    if (!BUSY.includes(response.status))
      throw new Error(`it answered with status ${response.status}`)
    const asked = Number.parseInt(response.headers.get('retry-after') ?? '')
    const cause = response.status === 429 ? 'its rate limit is reached' : 'it is too busy'
    throw new TransientFailure(cause, asked >= 0 ? asked : USUAL_WAIT_S * attempt)
  }

  await pipeline(capped(response.body), createWriteStream(path))
  const [head, tail] = await readEnds(path, 4096)
  if (!/<osm[\s>]/.test(head)) throw new Error('its answer is not OpenStreetMap data')
  const failure = failureIn(tail)
  if (failure) throw new Error(`it sent only a part of the district (${failure})`)
  if (!tail.includes('</osm>')) throw new TransientFailure('its answer was cut short')
}

async function* capped(body: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  let size = 0
  try {
    for await (const chunk of body) {
      if ((size += chunk.length) > LARGEST_ANSWER) break
      yield chunk
    }
  } catch {
    throw new TransientFailure('its answer was cut short')
  }
  if (size > LARGEST_ANSWER) throw new Error(`the district is over ${megabytes(LARGEST_ANSWER)}`)
}
