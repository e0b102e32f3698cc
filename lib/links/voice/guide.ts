// The orchestrator: it passes a presenter's requests to the model, and the answers to the room.
import { isOverdue, OVERDUE } from '@/lib/links/link'
import type { LinkClient } from '@/lib/links/link-client'
import type { Participant, ShowContext, ShowPlugin } from '@/lib/protocol/directed-room'
import {
  GUIDE_VOICES,
  GuideRequest,
  GuideSoundReport,
  type Emotion,
  type GuideLine,
  type GuideResponse,
  type PresenterGuideState,
} from '@/lib/protocol/guide'
import type { JsonObject } from '@/lib/protocol/json'
import { describeProblem } from '@/lib/protocol/problem'
import { Announcer } from './announcer'
import { GuideConversation } from './conversation'
import { guideName, instructionsFor } from './instructions'
import type { Brief, RealtimeService } from './realtime'
import type { Trouble } from './realtime-events'
import { Speaker } from './speaker'
import { Interpreter } from './tools/interpreter'
import type { GuideCity } from './tools/tool'

export interface GuideOptions {
  /** Without one, the guide is off. */
  service?: RealtimeService
  /** A session in which nothing is said for this long is closed. */
  idleMs: number
  city: () => Promise<GuideCity>
  connectClient: () => LinkClient | undefined
  now: () => number
  onFault: (error: unknown) => void
}

const OFF = 'The guide is off. Start Kupol with OPENAI_API_KEY set'
const NOT_APPROVED = 'Only an approved question can be passed on'
const CAPTION_LINGERS_MS = 8000
const MOST_LINES = 12
const LONGEST_LINE = 1000

export class Guide implements ShowPlugin {
  private readonly speaker: Speaker
  private readonly announcer: Announcer
  private readonly interpreter: Interpreter
  private conversation?: GuideConversation
  private trouble?: Trouble
  private emotion: Emotion = 'neutral'
  private lines: GuideLine[] = []
  /** The presenter whose microphone is on. */
  private talker?: Participant
  private requests = Promise.resolve()
  private activeMs = -Infinity
  private idleTimer?: ReturnType<typeof setTimeout>
  private isDark = false
  private scene = { id: '', count: 0 }
  private isRebriefing = false
  private isDisposed = false

  constructor(
    private readonly context: ShowContext,
    private readonly options: GuideOptions,
  ) {
    this.speaker = new Speaker(context.room, options.now)
    this.announcer = new Announcer(
      context.room,
      () => this.state,
      () => this.isCaptioned,
    )
    this.interpreter = new Interpreter({
      ...options,
      settings: () => context.settings(),
      feel: (emotion) => (this.emotion = emotion),
    })
  }

  intercept(sender: Participant, message: JsonObject): boolean {
    if (sender.role === 'client') {
      if (message.type === 'GuideRequest') this.inTurn(() => this.answer(sender, message))
      return message.type === 'GuideRequest'
    }
    const isForGuide = typeof message.type === 'string' && message.type.startsWith('Guide')
    const report = isForGuide && GuideSoundReport.safeParse(message).data
    if (!report) return false
    this.speaker.hear(report)
    this.announcer.changed()
    return true
  }

  joined(participant: Participant): void {
    this.announcer.greet(participant)
  }

  left(participant: Participant): void {
    if (participant.role === 'guest') return
    if (participant.role === 'host') this.speaker.hostLeft()
    this.inTurn(() => void (participant === this.talker && this.mute(false)))
  }

  showChanged(): void {
    if (!this.options.service) return
    this.countScenes()
    const wasDark = this.isDark
    this.isDark = this.context.isBlackout()
    if (this.isDark && !wasDark) this.inTurn(() => this.interrupt())
    if (this.isRebriefing) return
    this.isRebriefing = true
    this.inTurn(async () => {
      this.isRebriefing = false
      this.conversation?.rebrief(await this.brief())
    })
  }

  audienceLeft(): void {
    this.inTurn(() => this.forget())
  }

  dispose(): void {
    this.isDisposed = true
    this.hangUp()
    this.speaker.dispose()
    this.announcer.dispose()
  }

  private get state(): PresenterGuideState {
    const { conversation, speaker, options } = this
    const said = speaker.answer.captionAt(options.now())
    const trouble = conversation?.trouble ?? this.trouble
    return {
      type: 'GuideState',
      status: options.service ? (conversation?.status ?? trouble?.status ?? 'idle') : 'off',
      emotion: this.emotion,
      caption: this.isCaptioned ? said : '',
      name: guideName(this.context.show()),
      error: trouble?.message ?? '',
      microphone: conversation?.microphone ?? null,
      soundBlocked: speaker.isBlocked,
      lines: said ? [...this.lines, { by: 'guide', text: said }] : this.lines,
    }
  }

  private get quietMs(): number {
    const nowMs = this.options.now()
    return Math.min(nowMs - this.activeMs, this.speaker.answer.silentFor(nowMs))
  }

  private get isCaptioned(): boolean {
    return this.speaker.answer.silentFor(this.options.now()) < CAPTION_LINGERS_MS
  }

  /** Starting a session takes a moment, and what is asked meanwhile keeps its order. */
  private inTurn(work: () => Promise<void> | void): void {
    this.requests = this.requests
      .then(async () => {
        if (this.isDisposed) return
        await work()
        if (!this.isDisposed) this.announcer.changed()
      })
      .catch(this.options.onFault)
  }

  private async answer(presenter: Participant, message: JsonObject): Promise<void> {
    const parsed = GuideRequest.safeParse(message)
    const action = parsed.data?.action
    let error: string | void
    if (!parsed.success) error = describeProblem(parsed.error)
    // A late `mute` still gives the microphone back, but its question is not answered.
    else if (isOverdue(message)) {
      if (action === 'mute' && presenter === this.talker) this.mute(false)
      error = OVERDUE
    } else error = await this.obey(presenter, parsed.data)
    if (action === 'audio') return
    presenter.send({ type: 'GuideResponse', action, error: error ?? '' } satisfies GuideResponse)
  }

  /** Returns an error, or nothing. */
  private async obey(presenter: Participant, request: GuideRequest): Promise<string | void> {
    const { service } = this.options
    if (!service) return OFF
    switch (request.action) {
      case 'say':
        return (await this.call(service)).ask({ by: 'presenter', text: request.text })
      case 'pass': {
        if (this.context.approvedPost(request.post) === undefined) return NOT_APPROVED
        const conversation = await this.call(service)
        // Another presenter may have rejected it while the session began.
        const text = this.context.approvedPost(request.post)
        return text === undefined ? NOT_APPROVED : conversation.ask({ by: 'guest', text })
      }
      case 'listen':
        if (this.talker && this.talker !== presenter) return 'Another presenter has the microphone'
        ;(await this.call(service)).listen(request.mode)
        this.talker = presenter
        return
      case 'audio':
        return void (presenter === this.talker && this.conversation?.hear(request.audio))
      case 'mute':
        return this.mute(true)
      case 'interrupt':
        return this.interrupt()
      case 'stop':
        return this.forget()
    }
  }

  private async call(service: RealtimeService): Promise<GuideConversation> {
    if (this.conversation) return this.conversation
    const brief = await this.brief()
    this.silence()
    this.trouble = undefined
    const conversation = (this.conversation = new GuideConversation({
      service,
      brief,
      voice: this.context.show().guide?.voice?.trim().toLowerCase() || (GUIDE_VOICES[0] ?? ''),
      earlier: this.lines,
      speaker: this.speaker,
      interpreter: this.interpreter,
      sceneCount: () => this.countScenes(),
      onLine: (line) => this.note(line),
      onAnswerOver: () => this.noteAnswer(),
      onActivity: () => void (conversation === this.conversation && this.stir()),
      onEnd: (trouble) => this.hangUp(trouble),
    }))
    if (this.isDisposed) this.hangUp()
    return conversation
  }

  private async brief(): Promise<Brief> {
    const instructions = instructionsFor(this.context, await this.options.city())
    return { instructions, tools: this.interpreter.definitions }
  }

  private countScenes(): number {
    const id = this.context.scene()?.id ?? ''
    if (id !== this.scene.id) this.scene = { id, count: this.scene.count + 1 }
    return this.scene.count
  }

  private stir(): void {
    this.activeMs = this.options.now()
    this.closeWhenIdle()
    this.announcer.changed()
  }

  private closeWhenIdle(): void {
    const leftMs = this.options.idleMs - this.quietMs
    clearTimeout(this.idleTimer)
    if (leftMs > 0) this.idleTimer = setTimeout(() => this.closeWhenIdle(), leftMs)
    else this.hangUp()
  }

  private interrupt(): void {
    if (this.conversation) this.conversation.interrupt()
    else this.silence()
  }

  private mute(isAnswered: boolean): void {
    this.talker = undefined
    this.conversation?.mute(isAnswered)
  }

  private note({ by, text }: GuideLine): void {
    this.lines = [...this.lines, { by, text: text.slice(0, LONGEST_LINE) }].slice(-MOST_LINES)
  }

  private noteAnswer(): void {
    const text = this.speaker.answer.captionAt(this.options.now())
    if (text) this.note({ by: 'guide', text })
  }

  private silence(): void {
    this.noteAnswer()
    void this.speaker.hush()
  }

  /** What has already arrived of an answer is still played. */
  private hangUp(trouble?: Trouble): void {
    clearTimeout(this.idleTimer)
    this.conversation?.close()
    this.conversation = this.talker = undefined
    this.trouble = trouble
    this.emotion = 'neutral'
    this.announcer.changed()
  }

  private forget(): void {
    this.hangUp()
    this.silence()
    this.lines = []
  }
}
