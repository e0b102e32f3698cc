import type { Look } from '@/lib/protocol/look'
import type { HostTwin } from '@/lib/show/host'
import { Alarm, type Timing } from '@/lib/show/scheduling'
import type { ShowRun } from '@/lib/show/show-run'
import type { StoryLook } from '@/lib/show/story/progress'
import { cameraFor, cameraRequest, changesFor, type LookTargets } from './framing'
import type { BuildingGround } from './ground'
import { tourOf, type TourLeg } from './tour'

interface LooksParts {
  host: Pick<HostTwin, 'twin' | 'cue'>
  audience: { readonly run: ShowRun | undefined }
  planning: { readonly ground: BuildingGround }
  timing: Timing
}

/** Points the camera at the plan. What it has yet to do gives way to anyone else who moves the camera. */
export class Looks {
  /** A look at where an impact is worst has to wait for the figures. */
  private waiting: (() => void) | undefined
  private nextLeg: (() => void) | undefined
  private readonly alarm: Alarm

  constructor(private readonly parts: LooksParts) {
    this.alarm = new Alarm(() => this.nextLeg?.(), parts.timing)
  }

  /** Returns whether there is such a target, or may be. */
  look(look: StoryLook): boolean {
    const { host, planning } = this.parts
    if (look.at === 'tour') return this.tour(look.question)
    if (look.at === 'worst' && !look.sight && planning.ground.isPending) {
      this.stop()
      this.waiting = this.unlessOvertaken(() => this.look(look))
      return true
    }
    const camera = cameraFor(look, this.targets)
    if (!camera) return false
    this.stop()
    host.cue([camera])
    return true
  }

  figuresChanged(): void {
    const { waiting } = this
    this.waiting = undefined
    waiting?.()
  }

  stop(): void {
    this.waiting = undefined
    this.alarm.cancel()
  }

  private get targets(): LookTargets {
    const { audience, planning } = this.parts
    return { ...planning.ground, rounds: audience.run?.progress.rounds ?? [] }
  }

  private tour(id: string): boolean {
    const { targets } = this
    const whole: Look = { at: 'built', question: id }
    const asked = targets.rounds.findLast(({ question }) => question.id === id)?.question
    if (asked && 'eye' in asked && asked.eye)
      return this.look({ ...whole, eye: asked.eye, orbit: 0 })
    const legs = tourOf(changesFor(whole, targets), this.parts.host.twin.camera, targets.site)
    if (legs.length === 0) return this.look(whole)
    this.stop()
    this.fly(legs)
    return true
  }

  private fly([leg, ...rest]: readonly TourLeg[]): void {
    if (!leg) return
    const { host, audience } = this.parts
    const { aim, dome, seconds, staySeconds } = leg
    host.cue([cameraRequest(aim, { seconds, orbit: 0, dome })])
    const built = audience.run?.round?.built
    this.nextLeg = this.unlessOvertaken(() => {
      if (audience.run?.round?.built === built) this.fly(rest)
    })
    if (rest.length > 0) this.alarm.set(1000 * (seconds + staySeconds))
  }

  private unlessOvertaken(action: () => void): () => void {
    const { host, audience } = this.parts
    const [{ run }, { camera }] = [audience, host.twin]
    return () => {
      if (audience.run === run && host.twin.camera === camera) action()
    }
  }
}
