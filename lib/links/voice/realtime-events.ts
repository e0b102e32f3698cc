// The events of OpenAI's Realtime API that Kupol acts on, and what its errors mean for a show.
import type { RealtimeServerEvent } from 'openai/resources/realtime/realtime'
import * as z from 'zod'
import type { GuideTrouble } from '@/lib/protocol/guide'

const named = <Type extends RealtimeServerEvent['type']>(type: Type): z.ZodLiteral<Type> =>
  z.literal(type)

const Fault = z.object({
  type: z.string().nullish(),
  code: z.string().nullish(),
  message: z.string().nullish(),
})
export type Fault = z.infer<typeof Fault>

const Id = z.string().max(256)

export const ToolCall = z.object({
  type: z.literal('function_call'),
  call_id: Id,
  name: Id,
  arguments: z.string(),
})
export type ToolCall = z.infer<typeof ToolCall>

export const RealtimeEvent = z.discriminatedUnion('type', [
  z.object({ type: named('response.created') }),
  z.object({ type: named('response.output_audio.delta'), item_id: Id, delta: z.string() }),
  z.object({
    type: named('response.output_audio_transcript.delta'),
    item_id: Id,
    delta: z.string(),
  }),
  z.object({
    type: named('response.done'),
    response: z.object({
      status: z.string().optional(),
      status_details: z.object({ error: Fault.nullish() }).nullish(),
      output: z.custom<unknown[]>(Array.isArray).default([]),
    }),
  }),
  z.object({ type: named('input_audio_buffer.speech_started') }),
  z.object({ type: named('input_audio_buffer.speech_stopped') }),
  z.object({ type: named('input_audio_buffer.committed') }),
  z.object({ type: named('conversation.item.input_audio_transcription.failed'), error: Fault }),
  z.object({
    type: named('conversation.item.input_audio_transcription.completed'),
    transcript: z.string(),
  }),
  z.object({
    type: named('error'),
    error: Fault.extend({ event_id: z.string().nullish(), param: z.string().nullish() }),
  }),
])
export type RealtimeEvent = z.infer<typeof RealtimeEvent>

export interface Trouble {
  status: GuideTrouble
  message: string
}

/** In Kupol's own words, since the service quotes a part of the key. */
const WRONG_KEY: Trouble = {
  status: 'unauthorized',
  message: 'The service refuses the key. Check OPENAI_API_KEY, and restart Kupol.',
}
const RATE_LIMIT: Trouble = {
  status: 'limited',
  message: 'The service’s rate limit is reached. Wait a moment, and ask again.',
}
const KNOWN_FAULTS = new Map<unknown, Trouble>([
  ['invalid_api_key', WRONG_KEY],
  ['rate_limit_exceeded', RATE_LIMIT],
  [
    'insufficient_quota',
    { status: 'limited', message: 'The account at the service is out of credit.' },
  ],
  [
    'session_expired',
    {
      status: 'expired',
      message: 'The session reached its time limit. The next question starts a new one.',
    },
  ],
])

export function troubleOf({ code, type, message }: Fault): Trouble {
  const told = `The service reports: ${message ?? code ?? type ?? 'an unnamed error'}`
  return KNOWN_FAULTS.get(code) ?? KNOWN_FAULTS.get(type) ?? { status: 'failed', message: told }
}

/** For a connection that was never made. */
export function refusalOf(cause: string, status: number | undefined): Trouble {
  if (status === 401 || status === 403) return WRONG_KEY
  if (status === 429) return RATE_LIMIT
  return {
    status: 'failed',
    message: `The service cannot be reached (${cause}). The guide needs the internet.`,
  }
}
