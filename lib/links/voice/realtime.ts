// The Realtime API: one session with the model, in words that know nothing of shows.
import type {
  RealtimeClientEvent,
  RealtimeFunctionTool,
  RealtimeSessionCreateRequest,
} from 'openai/resources/realtime/realtime'
import { GUIDE_SAMPLE_RATE, PCM_BYTES_A_MS } from '@/lib/protocol/guide'
import { parseJson } from '@/lib/protocol/json'
import {
  RealtimeEvent,
  refusalOf,
  ToolCall,
  troubleOf,
  type Fault,
  type Trouble,
} from './realtime-events'
import { ServiceSocket } from './socket'

export interface RealtimeService {
  /** Over http or ws, secure or not. */
  baseUrl: string
  key: string
  model: string
  /** Writes down spoken questions for the presenter. The guide's own model hears the sound. */
  transcriptionModel?: string
}

export interface Brief {
  instructions: string
  tools: RealtimeFunctionTool[]
}

export interface RealtimeListener {
  changed(): void
  /** In base64. */
  audio(item: string, audio: string): void
  transcript(item: string, text: string): void
  speechStarted(): void
  /** A spoken question is complete. */
  spokenTo(): void
  transcribed(question: string): void
  /** The question is still answered. */
  notTranscribed(cause: string): void
  called(calls: ToolCall[]): void
  /** The session goes on. */
  troubled(trouble: Trouble): void
  ended(trouble: Trouble): void
}

const FORMAT = { type: 'audio/pcm', rate: GUIDE_SAMPLE_RATE } as const
/** The service refuses to take less as a question. */
const SHORTEST_QUESTION_MS = 100
const CANCEL_PATIENCE_MS = 3000
/** Of one response: its speech and its tool calls. */
const MOST_OUTPUTS = 32
/** The id of each request for a response, by which an error is known to be about one. */
const RESPOND = 'respond'
/** The same for settings. Without them the model would talk to the room unbriefed. */
const UPDATE = 'update'
/** Settings that a session can do without have updates of their own, since one is refused whole. */
const TRANSCRIBE = 'transcribe'
const DETECT_TURNS = 'detect-turns'
/** Races with the service that change nothing. */
const HARMLESS = new Set<unknown>(['response_cancel_not_active', 'input_audio_buffer_commit_empty'])

export class Realtime {
  /** From asking for a response until it is done. Only one can be under way. */
  isResponding = false
  isHearingSpeech = false
  private readonly socket: ServiceSocket
  /** What still comes of a cancelled response is dropped. */
  private isCancelled = false
  /** Cancelled responses whose end was waited for in vain. They come before any newer one. */
  private abandoned = 0
  /** Between a response's first event and its last. */
  private isReceiving = false
  private readonly afterResponse: (() => void)[] = []
  private bufferedMs = 0
  private lastTrouble?: Trouble
  private transcriptionRefusal?: Fault

  constructor(
    private readonly service: RealtimeService,
    voice: string,
    brief: Brief,
    private readonly listener: RealtimeListener,
  ) {
    const url = new URL(service.baseUrl.replace(/^http/i, 'ws'))
    url.pathname = `${url.pathname.replace(/\/$/, '')}/realtime`
    url.searchParams.set('model', service.model)
    this.socket = new ServiceSocket(
      url,
      { Authorization: `Bearer ${service.key}` },
      {
        opened: () => listener.changed(),
        heard: (text) => this.hear(text),
        ended: (cause, status) => this.end(cause, status),
      },
    )
    const input = { format: FORMAT, turn_detection: null }
    this.update({
      ...brief,
      output_modalities: ['audio'],
      audio: { input, output: { format: FORMAT, voice } },
    })
    const model = service.transcriptionModel
    if (model) this.update({ audio: { input: { transcription: { model } } } }, TRANSCRIBE)
  }

  get isOpen(): boolean {
    return this.socket.isOpen
  }

  update(session: Omit<RealtimeSessionCreateRequest, 'type'>, event_id = UPDATE): void {
    this.send({ type: 'session.update', event_id, session: { type: 'realtime', ...session } })
  }

  /** Whether the service itself decides when a question has ended. */
  detectTurns(isOn: boolean): void {
    const turn_detection = isOn ? { type: 'server_vad' as const } : null
    this.update({ audio: { input: { turn_detection } } }, DETECT_TURNS)
  }

  addQuestion(text: string): void {
    const content = [{ type: 'input_text' as const, text }]
    this.send({
      type: 'conversation.item.create',
      item: { type: 'message', role: 'user', content },
    })
  }

  /** For what it said in an earlier session. */
  addAnswer(text: string): void {
    const content = [{ type: 'output_text' as const, text }]
    this.send({
      type: 'conversation.item.create',
      item: { type: 'message', role: 'assistant', content },
    })
  }

  addToolOutput({ call_id }: ToolCall, output: object): void {
    const item = { type: 'function_call_output' as const, call_id, output: JSON.stringify(output) }
    this.send({ type: 'conversation.item.create', item })
  }

  appendAudio(audio: string): void {
    this.bufferedMs += Buffer.byteLength(audio, 'base64') / PCM_BYTES_A_MS
    this.send({ type: 'input_audio_buffer.append', audio })
  }

  /** Makes a question of the audio so far, or throws it away. Returns whether there was one. */
  endAudio(isWanted: boolean): boolean {
    const isQuestion = isWanted && this.bufferedMs >= SHORTEST_QUESTION_MS
    this.send({ type: isQuestion ? 'input_audio_buffer.commit' : 'input_audio_buffer.clear' })
    this.bufferedMs = 0
    this.isHearingSpeech = false
    return isQuestion
  }

  respond(mayUseTools = true): void {
    this.isResponding = true
    const response = mayUseTools ? undefined : { tool_choice: 'none' as const }
    this.send({ type: 'response.create', event_id: RESPOND, response })
  }

  /** Resolves once another response can be asked for. */
  async cancel(): Promise<void> {
    if (!this.isResponding) return
    // Also after speech, since the service cannot have cancelled a request that was on its way.
    this.send({ type: 'response.cancel' })
    this.isCancelled = true
    const giveUp = setTimeout(() => this.abandon(), CANCEL_PATIENCE_MS)
    await new Promise<void>((resolve) => this.afterResponse.push(resolve))
    clearTimeout(giveUp)
  }

  /** So that the model knows what the room did not hear. */
  truncate(item: string, heardMs: number): void {
    const audio_end_ms = Math.floor(heardMs)
    this.send({ type: 'conversation.item.truncate', item_id: item, content_index: 0, audio_end_ms })
  }

  close(): void {
    this.socket.close()
    this.responseEnded()
  }

  private send(event: RealtimeClientEvent): void {
    this.socket.send(JSON.stringify(event))
  }

  private hear(text: string): void {
    const event = RealtimeEvent.safeParse(parseJson(text)).data
    if (!event) return
    this.take(event)
    this.listener.changed()
  }

  private take(event: RealtimeEvent): void {
    const { listener } = this
    const isCancelled = this.isCancelled || this.abandoned > 0
    switch (event.type) {
      case 'response.created':
        // The service runs one at a time, so an earlier one that never said so has ended too.
        if (this.isReceiving && this.abandoned > 0) this.abandoned--
        this.isReceiving = true
        this.isResponding ||= this.abandoned === 0
        this.lastTrouble = undefined
        return
      case 'response.output_audio.delta':
        return void (isCancelled || listener.audio(event.item_id, event.delta))
      case 'response.output_audio_transcript.delta':
        return void (isCancelled || listener.transcript(event.item_id, event.delta))
      case 'response.done':
        this.isReceiving = false
        return this.abandoned > 0 ? void this.abandoned-- : this.finish(event.response)
      case 'input_audio_buffer.speech_started':
        this.isHearingSpeech = true
        return listener.speechStarted()
      case 'input_audio_buffer.speech_stopped':
        this.isHearingSpeech = false
        return
      case 'input_audio_buffer.committed':
        listener.spokenTo()
        return this.transcriptionRefusal && this.missTranscript(this.transcriptionRefusal)
      case 'conversation.item.input_audio_transcription.completed':
        return listener.transcribed(event.transcript)
      case 'conversation.item.input_audio_transcription.failed':
        return this.missTranscript(event.error)
      case 'error':
        return this.takeError(event.error)
    }
  }

  private takeError(error: Extract<RealtimeEvent, { type: 'error' }>['error']): void {
    if (error.event_id === UPDATE) return this.giveUp(troubleOf(error))
    if (error.event_id === TRANSCRIBE || error.param?.includes('transcription')) {
      this.transcriptionRefusal = error
      return
    }
    if (error.event_id === RESPOND) {
      if (this.abandoned > 0 && !this.isReceiving) return void this.abandoned--
      this.responseEnded()
    }
    if (!HARMLESS.has(error.code)) this.report(troubleOf(error))
  }

  private missTranscript(fault: Fault): void {
    this.listener.notTranscribed(this.withoutKey(troubleOf(fault)).message)
  }

  private finish(response: Extract<RealtimeEvent, { type: 'response.done' }>['response']): void {
    // Arguments also arrive for a response that is then cancelled, so tools wait for its end.
    const isWhole = response.status === 'completed' && !this.isCancelled
    const calls = response.output
      .slice(0, MOST_OUTPUTS)
      .flatMap((item) => ToolCall.safeParse(item).data ?? [])
    this.responseEnded()
    if (response.status === 'failed') this.report(troubleOf(response.status_details?.error ?? {}))
    if (isWhole && calls.length > 0) this.listener.called(calls)
  }

  private abandon(): void {
    if (this.isResponding) this.abandoned++
    this.responseEnded()
  }

  private responseEnded(): void {
    this.isResponding = this.isCancelled = false
    for (const resume of this.afterResponse.splice(0)) resume()
  }

  private report(trouble: Trouble): void {
    if (trouble.status === 'unauthorized' || trouble.status === 'expired')
      return this.giveUp(trouble)
    this.lastTrouble = this.withoutKey(trouble)
    this.listener.troubled(this.lastTrouble)
  }

  private giveUp(trouble: Trouble): void {
    this.close()
    this.listener.ended(this.withoutKey(trouble))
  }

  private end(cause: string, status: number | undefined): void {
    this.responseEnded()
    const message = `The connection dropped (${cause}). The next question starts a new session.`
    const trouble = this.isOpen ? { status: 'dropped' as const, message } : refusalOf(cause, status)
    // The service explains itself in an error, and then closes.
    this.listener.ended(this.lastTrouble ?? this.withoutKey(trouble))
  }

  private withoutKey(trouble: Trouble): Trouble {
    return { ...trouble, message: trouble.message.replaceAll(this.service.key, '…').slice(0, 400) }
  }
}
