import type {
  ConversationItem,
  RealtimeResponse,
  RealtimeServerEvent,
} from 'openai/resources/realtime/realtime'
import type { WebSocket } from 'ws'
import * as z from 'zod'
import { ClientEvent } from './client-events'
import { fromPcm, peakOf, tone, toPcm } from './tones'

export interface Reply {
  say?: string
  /** Of sound, all of which is sent at once. */
  seconds?: number
  /** Arguments that are text are sent as they are. */
  calls?: [name: string, given: object | string][]
  /** It stays under way until it is cancelled. */
  isEndless?: boolean
  /** The code of the error that it ends with. */
  fails?: string
}

type Unnumbered<Event> = Event extends unknown ? Omit<Event, 'event_id'> : never
type EventOf<Type> = Extract<ClientEvent, { type: Type }>
type Refusal = [code: string, message: string] | void

export const VOICE_HERTZ = 330
const RATE = 24_000
const BYTES_A_MS = 48
/** Not a whole number of waves, so that a gap or an overlap between pieces shows. */
const PIECE_BYTES = 2 * 2407
const SPEECH_LEVEL = 0.02
const PAUSE_MS = 500
const TRANSCRIPTION_MODELS = ['gpt-transcribe', 'gpt-live-transcribe']

/** One connection to the Realtime API, with the state that decides what it refuses. */
export class TestSession {
  readonly events: ClientEvent[] = []
  readonly refusals: string[] = []
  /** The audio of each spoken question. */
  readonly spoken: Buffer[] = []
  instructions = ''
  tools: string[] = []
  voice?: string
  transcriptionModel?: string
  /** The code of the error that each transcription ends with. */
  transcriptionFails?: string
  private detectsTurns = true
  private buffer = Buffer.alloc(0)
  /** While someone speaks: how long they have paused. */
  private pausedMs?: number
  private response?: { id: string; output: ConversationItem[] }
  private readonly audioMs = new Map<string, number>()
  private readonly calls = new Set<string>()
  private count = 0

  constructor(
    readonly socket: WebSocket,
    private readonly nextReply: () => Reply,
  ) {
    socket.on('message', (data: Buffer) => this.hear(JSON.parse(String(data))))
    this.send({ type: 'session.created', session: { type: 'realtime' } })
  }

  sent<Type extends ClientEvent['type']>(type: Type): EventOf<Type>[] {
    return this.events.filter((event): event is EventOf<Type> => event.type === type)
  }

  /** The written messages, as `role: text`. */
  get written(): string[] {
    return this.sent('conversation.item.create').flatMap(({ item }) =>
      item.type === 'message' ? `${item.role}: ${item.content[0]?.text}` : [],
    )
  }

  get toolOutputs(): unknown[] {
    return this.sent('conversation.item.create').flatMap(({ item }): unknown =>
      item.type === 'function_call_output' ? JSON.parse(item.output) : [],
    )
  }

  fail(code: string, message: string, event_id?: string): void {
    this.send({ type: 'error', error: { type: 'invalid_request_error', code, message, event_id } })
  }

  private send(event: Unnumbered<RealtimeServerEvent>): void {
    this.socket.send(JSON.stringify({ ...event, event_id: this.newId('event') }))
  }

  private newId(kind: string): string {
    return `${kind}_${++this.count}`
  }

  private hear(json: unknown): void {
    const { data: event, error } = ClientEvent.safeParse(json)
    if (event) this.events.push(event)
    const refusal: Refusal = event ? this.take(event) : ['invalid_value', z.prettifyError(error)]
    if (!refusal) return
    this.refusals.push(refusal.join(': '))
    this.fail(...refusal, (json as { event_id?: string }).event_id)
  }

  private take(event: ClientEvent): Refusal {
    switch (event.type) {
      case 'session.update':
        return this.update(event)
      case 'input_audio_buffer.append':
        return this.append(Buffer.from(event.audio, 'base64'))
      case 'input_audio_buffer.commit':
        if (this.buffer.length >= 100 * BYTES_A_MS) return this.commit()
        return ['input_audio_buffer_commit_empty', 'Expected at least 100 ms of audio']
      case 'input_audio_buffer.clear':
        this.buffer = Buffer.alloc(0)
        return this.send({ type: 'input_audio_buffer.cleared' })
      case 'conversation.item.create':
        if (event.item.type === 'message' || this.calls.delete(event.item.call_id)) return
        return ['invalid_tool_call_id', 'No call has that id']
      case 'conversation.item.truncate':
        if (event.audio_end_ms > (this.audioMs.get(event.item_id) ?? -1)) {
          return ['invalid_value', 'The item has less audio than that']
        }
        this.audioMs.set(event.item_id, event.audio_end_ms)
        return this.send({ ...event, type: 'conversation.item.truncated' })
      case 'response.create':
        if (!this.response) return this.respond(event.response?.tool_choice !== 'none')
        return ['conversation_already_has_active_response', 'A response is under way']
      case 'response.cancel':
        if (this.response) return this.finish({ status: 'cancelled' })
        // It may have ended while this was on its way, which no client can help.
        return this.fail('response_cancel_not_active', 'No response is under way')
    }
  }

  private update({ session }: EventOf<'session.update'>): Refusal {
    const { instructions = this.instructions, tools, audio } = session
    const voice = audio?.output?.voice ?? this.voice
    if (voice !== this.voice && this.audioMs.size > 0) {
      return ['cannot_update_voice', 'The model has already spoken']
    }
    const model = audio?.input?.transcription?.model ?? this.transcriptionModel
    if (model && !TRANSCRIPTION_MODELS.includes(model)) {
      return ['model_not_found', `There is no model ${model}`]
    }
    const detection = audio?.input?.turn_detection
    if (detection && model === 'gpt-live-transcribe') {
      return ['invalid_value', 'This transcription model cannot detect turns']
    }
    this.transcriptionModel = model
    if (detection !== undefined) this.detectsTurns = detection !== null
    this.tools = tools?.map(({ name }) => name) ?? this.tools
    Object.assign(this, { instructions, voice })
    this.send({ type: 'session.updated', session })
  }

  private append(audio: Buffer): Refusal {
    if (audio.length % 2 === 1) return ['invalid_value', 'Expected whole 16-bit samples']
    this.buffer = Buffer.concat([this.buffer, audio])
    if (this.detectsTurns) this.detectTurn(audio)
  }

  private detectTurn(audio: Buffer): void {
    const [item_id, atMs] = [this.newId('item'), Math.floor(this.buffer.length / BYTES_A_MS)]
    if (peakOf(fromPcm(audio)) > SPEECH_LEVEL) {
      if (this.pausedMs === undefined) {
        this.send({ type: 'input_audio_buffer.speech_started', item_id, audio_start_ms: atMs })
        this.finish({ status: 'cancelled' })
      }
      this.pausedMs = 0
    } else if (
      this.pausedMs !== undefined &&
      (this.pausedMs += audio.length / BYTES_A_MS) >= PAUSE_MS
    ) {
      this.send({ type: 'input_audio_buffer.speech_stopped', item_id, audio_end_ms: atMs })
      this.commit()
      this.respond(true)
    }
  }

  private commit(): void {
    const [item_id, seconds] = [this.newId('item'), this.buffer.length / BYTES_A_MS / 1000]
    this.spoken.push(this.buffer)
    this.buffer = Buffer.alloc(0)
    this.pausedMs = undefined
    this.send({ type: 'input_audio_buffer.committed', item_id })
    if (!this.transcriptionModel) return
    if (this.transcriptionFails) {
      return this.send({
        type: 'conversation.item.input_audio_transcription.failed',
        ...{ item_id, content_index: 0, error: { code: this.transcriptionFails } },
      })
    }
    this.send({
      type: 'conversation.item.input_audio_transcription.completed',
      ...{ item_id, content_index: 0, transcript: 'A spoken question' },
      usage: { type: 'duration', seconds },
    })
  }

  private respond(mayUseTools: boolean): void {
    const { say, seconds = 0.1, calls = [], isEndless, fails } = this.nextReply()
    const response = (this.response = { id: this.newId('resp'), output: [] as ConversationItem[] })
    this.send({ type: 'response.created', response: { id: response.id, status: 'in_progress' } })
    if (say) this.speak(response.id, say, seconds)
    for (const [name, given] of mayUseTools ? calls : []) {
      const text = typeof given === 'string' ? given : JSON.stringify(given)
      const call = { name, call_id: this.newId('call'), arguments: text }
      const where = { response_id: response.id, item_id: this.newId('item'), output_index: 0 }
      this.calls.add(call.call_id)
      response.output.push({ type: 'function_call', ...call })
      this.send({ type: 'response.function_call_arguments.done', ...where, ...call })
    }
    if (fails) this.finish({ status: 'failed', status_details: { error: { code: fails } } })
    else if (!isEndless) this.finish({ status: 'completed' })
  }

  private speak(response_id: string, text: string, seconds: number): void {
    const where = { response_id, item_id: this.newId('item'), output_index: 0, content_index: 0 }
    const audio = toPcm(tone(VOICE_HERTZ, RATE, seconds))
    this.audioMs.set(where.item_id, audio.length / BYTES_A_MS)
    for (let at = 0; at < audio.length; at += PIECE_BYTES) {
      const delta = audio.subarray(at, at + PIECE_BYTES).toString('base64')
      this.send({ type: 'response.output_audio.delta', ...where, delta })
    }
    for (const delta of text.split(/(?<= )/)) {
      this.send({ type: 'response.output_audio_transcript.delta', ...where, delta })
    }
  }

  private finish(how: RealtimeResponse): void {
    if (this.response) this.send({ type: 'response.done', response: { ...this.response, ...how } })
    this.response = undefined
  }
}
