import { GuideSound, GuideState, type GuideSoundReport } from '@/lib/protocol/guide'
import type { JsonObject } from '@/lib/protocol/json'
import type { Stage } from '@/lib/render/stage'
import { VoicePlayer } from './voice-player'

/** Takes the director's messages about the guide. Sound is set up at the first. */
export class GuideHost {
  private player?: VoicePlayer
  private report?: (report: GuideSoundReport) => void

  constructor(private readonly stage: Pick<Stage, 'showGuide'>) {}

  /** Returns what silences it. */
  replyWith(report: (report: GuideSoundReport) => void): () => void {
    this.report = report
    return () => {
      this.player?.dispose()
      this.player = undefined
    }
  }

  receive(message: JsonObject): void {
    // After a break, the server may know nothing of the sound, and so could not stop it.
    if (message.type === 'server_code') {
      this.player?.silence()
      this.player?.reportStatus()
    }
    const state = message.type === 'GuideState' && GuideState.safeParse(message).data
    const sound = GuideSound.safeParse(message).data
    if (!state && !sound) return
    this.player ??= new VoicePlayer((report) => this.report?.(report))
    if (sound) this.player.take(sound)
    if (state) this.stage.showGuide(state, this.player)
  }
}
