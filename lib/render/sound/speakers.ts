import { Listeners } from '@/lib/protocol/listeners'
import type { SoundOutput } from '@/lib/protocol/sound'
import type { FilmChannel, FilmSpeakers } from './film-speakers'
import { gainOf, glide, GLIDE, LevelMeter, Mixer, MIXER_RATE } from './mixer'

/** A context that may play has started by then. */
const STARTING_MS = 1500

/** The page's one way to be heard, and whether the browser lets it. */
export class Speakers implements FilmSpeakers {
  /** Told when `output` or `live` may have changed. */
  readonly changes = new Listeners()
  private opened?: { context: AudioContext; mixer: Mixer; listening: AbortController }
  private isOn = false
  private isStarting = false
  /** Safari can refuse an element although the context runs. */
  private isRefused = false

  get output(): SoundOutput {
    if (!this.isOn) return 'off'
    return this.live || this.isStarting ? 'on' : 'blocked'
  }

  /** Missing while nothing can be heard. What is started then would play out of its time later. */
  get live(): Mixer | undefined {
    const isRunning = this.isOn && !this.isRefused && this.opened?.context.state === 'running'
    return isRunning ? this.opened?.mixer : undefined
  }

  /** A page that is never switched on never opens the sound device. */
  switch(isOn: boolean): void {
    if (isOn === this.isOn) return
    this.isOn = isOn
    if (isOn) this.opened ??= this.open()
    else this.opened?.mixer.setVolume(0)
    this.changes.tell()
  }

  noteRefusal(): void {
    this.isRefused = true
    this.changes.tell()
  }

  connectFilm(video: HTMLMediaElement): FilmChannel {
    return new FilmSound(video, this)
  }

  close(): void {
    this.switch(false)
    this.opened?.listening.abort()
    void this.opened?.context.close()
    this.opened = undefined
  }

  private open(): Speakers['opened'] {
    // Long buffers, since a dome's computer is busy drawing and nothing here needs to be quick.
    const context = new AudioContext({ sampleRate: MIXER_RATE, latencyHint: 'playback' })
    const listening = new AbortController()
    const options = { signal: listening.signal, capture: true }
    const started = (): void => {
      this.isStarting = false
      this.changes.tell()
    }
    const unblock = (): void => {
      void context.resume()
      if (!this.isRefused) return
      this.isRefused = false
      this.changes.tell()
    }
    this.isStarting = true
    setTimeout(started, STARTING_MS)
    context.addEventListener('statechange', started, options)
    for (const gesture of ['pointerup', 'keydown']) addEventListener(gesture, unblock, options)
    return { context, mixer: new Mixer(context), listening }
  }
}

const METER_MS = 100
/** About -50 dB. A film that is quieter, or has no sound at all, leaves the music alone. */
const AUDIBLE = 0.003
/** The music stays down through a film's pauses, or it would pump. */
const HOLD_MS = 3000

/** A video that feeds a context which is blocked stands still, so it is wired up only once that runs. */
class FilmSound implements FilmChannel {
  private level = 0
  private wired?: { mixer: Mixer; gain: GainNode; metering: ReturnType<typeof setInterval> }
  private readonly stopFollowing: () => void

  constructor(
    private readonly video: HTMLMediaElement,
    private readonly speakers: Speakers,
  ) {
    this.stopFollowing = speakers.changes.add(() => this.wire())
    this.wire()
  }

  setLevel(level: number): void {
    this.level = level
    if (this.wired) glide(this.wired.gain, gainOf(level), GLIDE.quick)
  }

  release(): void {
    this.stopFollowing()
    this.video.muted = true
    if (!this.wired) return
    clearInterval(this.wired.metering)
    this.wired.gain.disconnect()
    this.wired.mixer.setSpeaking(this, false)
  }

  private wire(): void {
    const mixer = this.speakers.live
    if (!mixer || this.wired) return
    const gain = new GainNode(mixer.context, { gain: 0 })
    const meter = new LevelMeter(mixer.context)
    elementSource(mixer, this.video).connect(gain).connect(mixer.voices)
    gain.connect(meter.input)
    glide(gain, gainOf(this.level), GLIDE.quick)
    this.video.muted = false

    let quietMs = Infinity
    const metering = setInterval(() => {
      quietMs = meter.level > AUDIBLE ? 0 : quietMs + METER_MS
      mixer.setSpeaking(this, quietMs < HOLD_MS)
    }, METER_MS)
    this.wired = { mixer, gain, metering }
  }
}

/** From now on the element is heard only through the node. */
export function elementSource({ context }: Mixer, mediaElement: HTMLMediaElement): AudioNode {
  return new MediaElementAudioSourceNode(context as AudioContext, { mediaElement })
}
