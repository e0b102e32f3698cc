import type { GuideLine, GuideStatus, MicrophoneMode } from '@/lib/protocol/guide'
import { Realtime, type Brief, type RealtimeService } from './realtime'
import type { ToolCall, Trouble } from './realtime-events'
import type { Speaker } from './speaker'
import type { Interpreter } from './tools/interpreter'

export interface ConversationOptions {
  service: RealtimeService
  voice: string
  brief: Brief
  /** Of sessions before this one, so that a dropped connection does not lose the thread. */
  earlier: readonly GuideLine[]
  speaker: Speaker
  interpreter: Interpreter
  /** Grows whenever the show moves to another scene. */
  sceneCount(): number
  onLine(line: GuideLine): void
  /** The answer is about to be cut off, or has been given. */
  onAnswerOver(): void
  /** Someone spoke, or something else changed. */
  onActivity(): void
  onEnd(trouble: Trouble): void
}

/** A model that goes on calling tools is then made to speak. */
const MOST_TOOL_ROUNDS = 5

/** One session's taking of turns: questions, answers, tools and interruptions. */
export class GuideConversation {
  trouble?: Trouble
  microphone?: MicrophoneMode
  private readonly realtime: Realtime
  private brief: Brief
  /** Steps wait for each other, so that audio never overtakes the interruption before it. */
  private steps = Promise.resolve()
  /** Counts questions and interruptions, by which late work knows that it is out of date. */
  private turn = 0
  /** The `sceneCount` when the latest question was put. */
  private askedIn = 0
  private isClosed = false
  private toolRounds = 0
  private workUnderWay = 0

  constructor(private readonly options: ConversationOptions) {
    const { service, voice, brief, earlier, speaker } = options
    this.brief = brief
    this.realtime = new Realtime(service, voice, brief, {
      changed: () => options.onActivity(),
      audio: (item, audio) => speaker.play(item, audio),
      transcript: (item, text) => speaker.answer.addText(item, text),
      speechStarted: () => this.interrupt(),
      spokenTo: () => (this.askedIn = options.sceneCount()),
      transcribed: (text) => text.trim() && options.onLine({ by: 'presenter', text: text.trim() }),
      notTranscribed: (cause) =>
        options.onLine({
          by: 'tool',
          text: `The question was heard, but not written down. ${cause}`,
        }),
      called: (calls) => void this.runTools(calls),
      troubled: (trouble) => (this.trouble = trouble),
      ended: (trouble) => options.onEnd(trouble),
    })
    for (const { by, text } of earlier) {
      if (by === 'guide') this.realtime.addAnswer(text)
      else if (by !== 'tool') this.realtime.addQuestion(worded({ by, text }))
    }
  }

  get status(): GuideStatus {
    const { realtime, microphone } = this
    if (!realtime.isOpen) return 'connecting'
    if (microphone === 'held' || realtime.isHearingSpeech) return 'listening'
    if (this.options.speaker.isSpeaking) return 'speaking'
    if (realtime.isResponding || this.workUnderWay > 0) return 'thinking'
    return this.trouble?.status ?? (microphone ? 'listening' : 'ready')
  }

  rebrief(brief: Brief): void {
    if (JSON.stringify(brief) !== JSON.stringify(this.brief)) this.realtime.update(brief)
    this.brief = brief
  }

  ask(question: GuideLine): void {
    this.interrupt()
    this.options.onLine(question)
    this.step(() => this.realtime.addQuestion(worded(question)))
    this.respond()
  }

  listen(mode: MicrophoneMode): void {
    if (mode === 'held') this.interrupt()
    this.microphone = mode
    this.step(() => {
      this.realtime.endAudio(false)
      this.realtime.detectTurns(mode === 'open')
    })
  }

  hear(audio: string): void {
    this.steps = this.steps.then(() => this.realtime.appendAudio(audio))
  }

  /** What has been said of a question is thrown away, unless a held button `isAnswered`. */
  mute(isAnswered: boolean): void {
    const { microphone: mode, realtime, turn } = this
    if (!mode) return
    this.microphone = undefined
    this.step(() => {
      if (mode === 'open') realtime.detectTurns(false)
      if (realtime.endAudio(isAnswered && mode === 'held')) this.respond(turn)
    })
  }

  /** The dome falls silent at once. What follows waits until the model knows how much was heard. */
  interrupt(): void {
    const { realtime, options } = this
    this.turn++
    this.askedIn = options.sceneCount()
    this.toolRounds = 0
    this.trouble = undefined
    options.onAnswerOver()
    const stopped = Promise.all([options.speaker.hush(), realtime.cancel()])
    this.step(async () => {
      const [cutShort] = await stopped
      for (const [item, heardMs] of cutShort) realtime.truncate(item, heardMs)
    })
  }

  close(): void {
    this.turn++
    this.isClosed = true
    this.realtime.close()
  }

  private respond(turn = this.turn): void {
    this.step(() => {
      if (turn === this.turn && !this.realtime.isResponding) {
        this.realtime.respond(this.toolRounds < MOST_TOOL_ROUNDS)
      }
    })
  }

  private step(work: () => Promise<void> | void): void {
    this.workUnderWay++
    this.steps = this.steps.then(work).then(() => this.workDone())
  }

  private workDone(): void {
    this.workUnderWay--
    this.options.onActivity()
  }

  private async runTools(calls: ToolCall[]): Promise<void> {
    const { turn, realtime, options } = this
    this.toolRounds++
    this.workUnderWay++
    const occasion = {
      isInterrupted: () => turn !== this.turn,
      hasMovedOn: () => this.askedIn !== options.sceneCount(),
    }
    for (const call of calls) {
      const { done, output } = await options.interpreter.run(call, occasion)
      realtime.addToolOutput(call, output)
      if (done && !this.isClosed) options.onLine({ by: 'tool', text: done })
    }
    if (this.toolRounds <= MOST_TOOL_ROUNDS) this.respond(turn)
    this.workDone()
  }
}

function worded({ by, text }: GuideLine): string {
  return by === 'guest' ? `Someone in the audience asks: ${JSON.stringify(text)}` : text
}
