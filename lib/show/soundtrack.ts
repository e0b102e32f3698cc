import type { JsonObject } from '@/lib/protocol/json'
import { chooseNarration } from '@/lib/protocol/narration'
import type { Scene } from '@/lib/protocol/show-file'
import type { Progress } from '@/lib/protocol/show-progress'
import { soundSettings } from '@/lib/protocol/show-settings'
import {
  SoundStatus,
  type MusicView,
  type NarrationView,
  type SoundOutput,
  type SoundView,
} from '@/lib/protocol/sound'
import type { ActiveShow } from './active-show'
import type { MediaCatalog } from './media-catalog'
import type { ShowClock } from './scheduling'
import { currentScene } from './story/progress'

/** The picture starts to change before the first word, and the dome has time to fetch the file. */
const NARRATION_LEAD_MS = 1000

interface SoundtrackParts {
  active: Pick<ActiveShow, 'show' | 'settings' | 'language'>
  clock: Pick<ShowClock, 'time'>
  media: MediaCatalog | undefined
  onStatus: () => void
}

/** What the dome should be playing and how far it should have come, and what the dome says of that. */
export class Soundtrack {
  /** Missing until the dome that is connected has said. */
  private status?: SoundStatus
  /** Not stored, since a dome that plays on through a restart of the server does not ask. */
  private playing?: { piece: string; since: number }

  constructor(private readonly parts: SoundtrackParts) {}

  get output(): SoundOutput | undefined {
    return this.status?.output
  }

  get problems(): string[] {
    return this.status?.problems ?? []
  }

  view(progress: Progress | undefined): SoundView {
    const { show, settings } = this.parts.active
    const scene = progress && currentScene(show, progress)
    const { music, ...mix } = soundSettings(settings)
    return {
      ...mix,
      narration: scene ? this.narrationView(scene, progress) : null,
      music: scene && music ? this.musicView(scene, progress) : null,
    }
  }

  /** When the narration of the scene on show is over, on the show's clock. */
  narrationEnd(progress: Progress): number | undefined {
    const narration = this.narrationView(currentScene(this.parts.active.show, progress), progress)
    return narration ? narration.startsAt + narration.lengthMs : undefined
  }

  hostChanged(): void {
    this.status = undefined
    this.parts.onStatus()
  }

  /** Takes any message from the host. */
  note(message: JsonObject): void {
    const status = message.type === 'SoundStatus' && SoundStatus.safeParse(message).data
    if (!status) return
    this.status = status
    this.parts.onStatus()
  }

  private narrationView(scene: Scene, { enteredAt }: Progress): NarrationView | null {
    const { active, media, clock } = this.parts
    const languages = { dome: active.language, show: active.show.languages }
    const narration = chooseNarration(scene.narration, languages, (name) => media?.secondsOf(name))
    if (!narration) return null
    const startsAt = enteredAt + NARRATION_LEAD_MS
    return { ...narration, startsAt, elapsedMs: clock.time - startsAt }
  }

  private musicView({ music }: Scene, { enteredAt }: Progress): MusicView | null {
    if (!music) {
      this.playing = undefined
      return null
    }
    const piece = JSON.stringify([music.file, music.bed])
    if (this.playing?.piece !== piece) this.playing = { piece, since: enteredAt }
    return { ...music, elapsedMs: Math.max(0, this.parts.clock.time - this.playing.since) }
  }
}
