import type { JsonObject } from '@/lib/protocol/json'
import type { HostShowState } from '@/lib/protocol/show-state'
import { Bed, type MusicView, type NarrationView, type SoundStatus } from '@/lib/protocol/sound'
import { TwinRequest } from '@/lib/protocol/twin'
import type { Content } from '@/lib/render/content'
import type { RenderClock } from '@/lib/render/frame-timing'
import { applyRequest, INITIAL_TWIN } from '@/lib/twin/state'
import { playBed } from './beds'
import { CaptionPlayer } from './caption-player'
import { EffectScore } from './effects'
import { FilePlayer, type FileToPlay } from './file-player'
import { gainOf, GLIDE, glide, type Mixer } from './mixer'
import type { Speakers } from './speakers'
import { Synth, type Note } from './synth'

const NARRATION_FADES = { in: GLIDE.quick, out: 0.08 }
const MUSIC_FADES = { in: GLIDE.fadeIn, out: GLIDE.fadeOut }
/** So that a note's start is still ahead when the sound's thread hears of it. */
const EFFECT_LEAD_SECONDS = 0.06
const LONGEST_PROBLEM = 600

type SoundState = Pick<HostShowState, 'sound' | 'blackout' | 'question'>
type SoundPart = 'narration' | 'captions' | 'music'

interface Playing {
  stop(): void
  /** Told of each state while it is the one to play. */
  keepTime?(): void
}

/** Plays the narration, the music and the effects that the show's state calls for. */
export class DomeSound {
  private readonly playing = new Map<SoundPart, { key: string; player: Playing }>()
  private readonly problems = new Map<SoundPart, string>()
  private readonly score = new EffectScore()
  private state?: SoundState
  /** Only its plan is kept up. */
  private twin = INITIAL_TWIN
  private send?: (status: SoundStatus) => void
  private reported = ''
  private isConnected = false
  private heardMs = 0
  /** When the narration starts, on this page's clock. */
  private take = { startsAt: NaN, originMs: 0 }
  private effects?: { mixer: Mixer; synth: Synth }

  constructor(
    private readonly content: Pick<Content, 'media'>,
    private readonly speakers: Speakers,
    private readonly clock: RenderClock,
    private readonly showCaption: (text: string) => void,
  ) {}

  /** Returns the function that ends all sound and captions. */
  reportWith(send: (status: SoundStatus) => void): () => void {
    this.send = send
    const stopWatching = this.speakers.changes.add(() => this.update())
    this.update()
    return () => {
      stopWatching()
      this.state = undefined
      this.update()
    }
  }

  follow(state: SoundState): void {
    this.state = state
    this.heardMs = this.clock()
    const narration = state.sound?.narration
    if (narration) {
      // A state can only come late, so the earliest start that any of them gives is the truest.
      const { startsAt, elapsedMs } = narration
      const knownMs = this.take.startsAt === startsAt ? this.take.originMs : Infinity
      this.take = { startsAt, originMs: Math.min(knownMs, this.heardMs - elapsedMs) }
    }
    if (!this.isConnected) {
      // A page that is opened in a blackout must not be heard fading into it.
      if (state.blackout) this.speakers.live?.setBlackout(true, GLIDE.atOnce)
      this.score.followPlan(this.twin.plan, this.heardMs)
    }
    this.isConnected = true
    this.update()
    this.playEffect(this.score.followQuestion(state.question, this.heardMs))
  }

  /** Takes any other message to the host. */
  receive(message: JsonObject): void {
    const { type, role } = message
    if (type === 'server_code' && role === undefined) this.rejoin()
    const isPlanning = role === 'client' && (type === 'PlanRequest' || type === 'ResetRequest')
    const request = isPlanning && TwinRequest.safeParse(message).data
    if (!request) return
    this.twin = applyRequest(this.twin, request).state
    if (this.isConnected) this.playEffect(this.score.followPlan(this.twin.plan, this.clock()))
  }

  /** The director replays the picture to a dome that joins, up to its first state. None of that is news. */
  rejoin(): void {
    this.isConnected = false
    this.reported = ''
    this.score.forget()
  }

  private update(): void {
    const { sound, blackout = false } = this.state ?? {}
    const { narration, music } = sound ?? {}
    const mixer = this.speakers.live
    // Without a director there is no fader, and films and the guide play as they are.
    mixer?.setVolume(sound?.muted ? 0 : (sound?.volume ?? 1))
    mixer?.setBlackout(blackout)

    const { startsAt, file, captions, text, lengthMs } = narration ?? {}
    this.keep(
      'captions',
      [startsAt, captions, text, lengthMs],
      narration && sound?.captions && (() => this.caption(narration)),
    )
    this.keep('narration', [startsAt, file], mixer && !!file && (() => this.narrate(mixer, file)))
    this.keep(
      'music',
      [music?.file, music?.bed],
      mixer && music && (() => this.playMusic(mixer, music)),
    )
    this.report()
  }

  /** Lets a part play on for as long as it is wanted and `identity` stays the same. */
  private keep(part: SoundPart, identity: unknown[], start?: (() => Playing) | false | null): void {
    const key = start ? JSON.stringify(identity) : undefined
    if (key !== this.playing.get(part)?.key) {
      this.playing.get(part)?.player.stop()
      this.playing.delete(part)
      this.problems.delete(part)
      if (start && key) this.playing.set(part, { key, player: start() })
    }
    this.playing.get(part)?.player.keepTime?.()
  }

  private caption(narration: NarrationView): Playing {
    return new CaptionPlayer(this.content, {
      ...narration,
      positionMs: () => this.clock() - this.take.originMs,
      onCaption: this.showCaption,
      onProblem: (cause) => this.noteProblem('captions', narration.captions ?? '', cause),
    })
  }

  private narrate(mixer: Mixer, name: string): Playing {
    const voice = {}
    return this.playFile('narration', {
      name,
      mixer,
      output: mixer.voices,
      loops: false,
      fades: NARRATION_FADES,
      position: () => (this.clock() - this.take.originMs) / 1000,
      onPlaying: (isPlaying) => mixer.setSpeaking(voice, isPlaying),
    })
  }

  private playMusic(mixer: Mixer, { file, bed, level, elapsedMs }: MusicView): Playing {
    const output = new GainNode(mixer.context, { gain: gainOf(level) })
    const originMs = this.heardMs - elapsedMs
    const position = (): number => (this.clock() - originMs) / 1000
    const player = file
      ? this.playFile('music', {
          name: file,
          mixer,
          output,
          loops: true,
          fades: MUSIC_FADES,
          position,
        })
      : { stop: playBed(Bed.safeParse(bed).data ?? 'day', output, position()) }
    output.connect(mixer.music)
    return {
      stop: () => player.stop(),
      keepTime: () => glide(output, gainOf(this.state?.sound?.music?.level ?? 0), GLIDE.fadeIn),
    }
  }

  private playFile(part: SoundPart, file: Omit<FileToPlay, 'onProblem' | 'onRefusal'>): Playing {
    return new FilePlayer(this.content, {
      ...file,
      onProblem: (cause) => this.noteProblem(part, file.name, cause),
      onRefusal: () => this.speakers.noteRefusal(),
    })
  }

  private playEffect(notes: Note[]): void {
    const mixer = this.speakers.live
    if (!mixer || !this.state?.sound?.effects) return
    // At the first state and not the first note, which comes just as the picture moves.
    if (this.effects?.mixer !== mixer) {
      this.effects = { mixer, synth: new Synth(mixer.context, mixer.effects) }
    }
    this.effects.synth.play(notes, mixer.context.currentTime + EFFECT_LEAD_SECONDS)
  }

  private noteProblem(part: SoundPart, name: string, cause: string): void {
    const problem = `The ${part} "${name}" could not be played: ${cause}`
    if (cause) this.problems.set(part, problem.slice(0, LONGEST_PROBLEM))
    else this.problems.delete(part)
    this.report()
  }

  private report(): void {
    const problems = [...this.problems.values()]
    const status: SoundStatus = { type: 'SoundStatus', output: this.speakers.output, problems }
    if (!this.isConnected || JSON.stringify(status) === this.reported) return
    this.reported = JSON.stringify(status)
    this.send?.(status)
  }
}
