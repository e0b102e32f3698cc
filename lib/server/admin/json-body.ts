import type * as z from 'zod'
import { parseJson } from '@/lib/protocol/json'
import { describeProblem } from '@/lib/protocol/problem'
import { readBytes } from '@/lib/server/http/body'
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
  const json = parseJson(new TextDecoder().decode(await readBytes(exchange, MAX_BYTES)))
  if (json === undefined) throw new HttpError(400, 'The body is not JSON.')
  const parsed = schema.safeParse(json)
  if (!parsed.success) throw new HttpError(400, describeProblem(parsed.error))
  return parsed.data
}
