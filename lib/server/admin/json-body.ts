import type * as z from 'zod'
import { parseJson } from '@/lib/protocol/json'
import { describeProblem } from '@/lib/protocol/problem'
import { HttpError, type Exchange } from '@/lib/server/http/exchange'

const MAX_BYTES = 4096

export async function readJsonBody<Body>(
  exchange: Exchange,
  schema: z.ZodType<Body>,
): Promise<Body> {
  // No form can send this type, and another site's script must first ask, and is refused.
  if (!/^application\/json *(;|$)/i.test(exchange.request.headers['content-type'] ?? '')) {
    throw new HttpError(415, 'The body must be sent as application/json.')
  }
  const json = parseJson(new TextDecoder().decode(await readBytes(exchange)))
  if (json === undefined) throw new HttpError(400, 'The body is not JSON.')
  const parsed = schema.safeParse(json)
  if (!parsed.success) throw new HttpError(400, describeProblem(parsed.error))
  return parsed.data
}

function readBytes({ request, response }: Exchange): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = []
    let size = 0

    function collect(chunk: Buffer): void {
      size += chunk.length
      if (size <= MAX_BYTES) return void chunks.push(chunk)
      request.off('data', collect)
      response.setHeader('connection', 'close')
      reject(new HttpError(413, `The body is over the limit of ${MAX_BYTES} bytes.`))
    }

    request.on('data', collect)
    request.on('end', () => resolve(Buffer.concat(chunks)))
    request.on('error', () => reject(new HttpError(400, 'The body was cut short.')))
  })
}
