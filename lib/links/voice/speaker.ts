import type { DirectedRoom } from '@/lib/protocol/directed-room'
import type { GuideSound, GuideSoundReport } from '@/lib/protocol/guide'
import { Answer } from './answer'
import { AudioFeed } from './audio-feed'

/** The dome starts a little late, to have sound in hand, and a busy one later still. */
const DOME_LAG_MS = 2000
const REPORT_PATIENCE_MS = 2000

/** The guide's voice on the dome. */
export class Speaker {
  answer = new Answer()
  isBlocked = false
  private readonly feed: AudioFeed
  private readonly awaited: ((played?: Record<string, number>) => void)[] = []

  constructor(
    private readonly room: Pick<DirectedRoom, 'host'>,
    private readonly now: () => number,
  ) {
    this.feed = new AudioFeed((sound) => this.send(sound), now)
  }

  get isSpeaking(): boolean {
    return this.answer.silentFor(this.now()) < 0
  }

  play(item: string, audio: string): void {
    const bytes = Buffer.from(audio, 'base64')
    const startsMs = this.answer.addAudio(item, bytes, this.now())
    if (startsMs !== undefined) this.feed.add(item, bytes, startsMs)
  }

  /** Ends the answer. Resolves with each item that was cut short, and how much of it was heard. */
  async hush(): Promise<[item: string, heardMs: number][]> {
    const { answer } = this
    this.answer = new Answer()
    this.feed.clear()
    if (answer.silentFor(this.now()) > DOME_LAG_MS) return []
    if (!this.room.host) return answer.cutShort({})

    // For a host that plays no sound, and so does not answer.
    const reckoned = answer.playedAt(this.now())
    const reported = await new Promise<Record<string, number> | undefined>((resolve) => {
      const giveUp = setTimeout(resolve, REPORT_PATIENCE_MS, undefined)
      this.awaited.push((played) => {
        clearTimeout(giveUp)
        resolve(played)
      })
      this.send({ type: 'GuideHush' })
    })
    return answer.cutShort(reported ?? reckoned)
  }

  hear(report: GuideSoundReport): void {
    if (report.type === 'GuidePlayed') this.awaited.shift()?.(report.played)
    else this.isBlocked = report.blocked
  }

  hostLeft(): void {
    this.isBlocked = false
    for (const settle of this.awaited.splice(0)) settle()
  }

  dispose(): void {
    this.feed.clear()
  }

  private send(sound: GuideSound): void {
    this.room.host?.send(sound)
  }
}
