// What the service takes from a client. Anything else, down to one unknown field, is refused.
import type { RealtimeClientEvent } from 'openai/resources/realtime/realtime'
import * as z from 'zod'

const VOICES = 'alloy ash ballad coral echo sage shimmer verse marin cedar'.split(' ')

const format = z.strictObject({ type: z.literal('audio/pcm'), rate: z.literal(24_000) }).optional()

const Tool = z.strictObject({
  type: z.literal('function'),
  name: z.string().regex(/^[\w-]{1,64}$/),
  description: z.string(),
  parameters: z.looseObject({ type: z.literal('object') }),
})

const Session = z.strictObject({
  type: z.literal('realtime'),
  instructions: z.string().optional(),
  output_modalities: z
    .array(z.enum(['audio', 'text']))
    .length(1)
    .optional(),
  tools: z.array(Tool).optional(),
  audio: z
    .strictObject({
      input: z
        .strictObject({
          format,
          transcription: z.strictObject({ model: z.string() }).optional(),
          turn_detection: z.strictObject({ type: z.literal('server_vad') }).nullish(),
        })
        .optional(),
      output: z.strictObject({ format, voice: z.enum(VOICES).optional() }).optional(),
    })
    .optional(),
})

const Item = z.union([
  z.strictObject({
    type: z.literal('message'),
    role: z.literal('user'),
    content: z.array(z.strictObject({ type: z.literal('input_text'), text: z.string() })),
  }),
  z.strictObject({
    type: z.literal('message'),
    role: z.literal('assistant'),
    content: z.array(z.strictObject({ type: z.literal('output_text'), text: z.string() })),
  }),
  z.strictObject({
    type: z.literal('function_call_output'),
    call_id: z.string(),
    output: z.string(),
  }),
])

const event_id = z.string().max(512).optional()

export const ClientEvent = z.discriminatedUnion('type', [
  z.strictObject({ type: z.literal('session.update'), event_id, session: Session }),
  z.strictObject({
    type: z.literal('input_audio_buffer.append'),
    event_id,
    audio: z.base64().min(1),
  }),
  z.strictObject({ type: z.literal('input_audio_buffer.commit'), event_id }),
  z.strictObject({ type: z.literal('input_audio_buffer.clear'), event_id }),
  z.strictObject({ type: z.literal('conversation.item.create'), event_id, item: Item }),
  z.strictObject({
    type: z.literal('conversation.item.truncate'),
    event_id,
    item_id: z.string(),
    content_index: z.literal(0),
    audio_end_ms: z.int().min(0),
  }),
  z.strictObject({
    type: z.literal('response.create'),
    event_id,
    response: z.strictObject({ tool_choice: z.enum(['none', 'auto', 'required']) }).optional(),
  }),
  z.strictObject({ type: z.literal('response.cancel'), event_id }),
]) satisfies z.ZodType<RealtimeClientEvent>
export type ClientEvent = z.infer<typeof ClientEvent>
