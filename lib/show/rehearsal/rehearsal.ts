import type { Show } from '@/lib/protocol/show-file'
import type { Progress } from '@/lib/protocol/show-progress'
import { Performance } from '@/lib/show/performance'
import type { Production } from '@/lib/show/production'
import type { Journal } from '@/lib/show/show-store'
import { asked, currentRound } from '@/lib/show/story/rounds'
import { Alarm } from '@/lib/show/timing'
import type { TwinState } from '@/lib/twin/state'
import { SimulatedCrowd } from './simulated-crowd'
import { Simulation, TICK_MS } from './simulation'

/** Everybody is in after two seconds. */
const ARRIVING_EACH_TICK = 0.05

const ignore = (): undefined => undefined
const accept = (): Promise<boolean> => Promise.resolve(true)

/** A rehearsal has no way to the store, so not even a crash can leave any of it there. */
const NO_JOURNAL: Journal = {
  load: ignore,
  saveShow: ignore,
  savePeak: ignore,
  saveRound: ignore,
  deleteRound: ignore,
  saveAnswer: accept,
  deleteAnswer: ignore,
  saveWord: ignore,
  savePost: accept,
  saveApproval: ignore,
  saveUpvote: accept,
}

/** A performance of its own with simulated guests, which starts where the real one waits. */
export class Rehearsal {
  readonly performance: Performance
  readonly crowd: SimulatedCrowd
  readonly startedAt: number
  readonly pictureBefore: TwinState
  readonly showBefore: Show
  private readonly simulation = new Simulation()
  private readonly ticker: Alarm

  constructor(
    private readonly production: Production,
    real: Performance,
  ) {
    this.startedAt = production.clock.time
    this.pictureBefore = production.projector.twin
    this.showBefore = production.repertoire.show
    const progress = cleanCopy(real.progress, this.startedAt)
    this.performance = new Performance(real.session, NO_JOURNAL, {}, progress)
    this.crowd = new SimulatedCrowd(production.stage.guestList)
    this.ticker = new Alarm(() => this.tick(), production.timing)
    this.ticker.set(0)
  }

  dispose(): void {
    this.ticker.cancel()
  }

  private tick(): void {
    this.ticker.set(TICK_MS)
    const { desk, publisher, repertoire } = this.production
    const { show, settings } = repertoire
    if (this.crowd.admit(ARRIVING_EACH_TICK)) publisher.countsChanged()

    const doings = this.simulation.tick({
      performance: this.performance,
      users: this.crowd.present,
      language: settings.language ?? show.languages[0] ?? 'en',
      approval: settings.approval,
    })
    for (const [user, request] of doings) desk.take({ user, send: ignore }, request)
  }
}

/** The same scene and open question, with no answers. */
function cleanCopy(real: Progress, now: number): Progress {
  const progress = {
    ...real,
    rounds: [],
    current: null,
    // Far from the real numbers, so that an answer resent afterwards cannot land in a real round.
    nextRound: Math.round(now),
    featured: null,
    steering: null,
  }
  const round = currentRound(real)
  return round?.open ? asked(progress, round, now) : progress
}
