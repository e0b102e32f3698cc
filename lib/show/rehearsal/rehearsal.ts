import { nameHas, type GuestList } from '@/lib/protocol/directed-room'
import type { GuestRequest } from '@/lib/protocol/guest-request'
import type { Show } from '@/lib/protocol/show-file'
import type { Progress } from '@/lib/protocol/show-progress'
import type { GuestName } from '@/lib/protocol/show-state'
import type { ActiveShow } from '@/lib/show/active-show'
import { Alarm, type Timing } from '@/lib/show/scheduling'
import { ShowRun } from '@/lib/show/show-run'
import type { Journal } from '@/lib/show/show-store'
import { asked, currentRound } from '@/lib/show/story/progress'
import type { TwinState } from '@/lib/twin/state'
import { Simulation, TICK_MS } from './simulation'

/** Everybody is in after two seconds. */
const ARRIVING_EACH_TICK = 0.05

const ignore = (): undefined => undefined
const accept = (): Promise<boolean> => Promise.resolve(true)

/** A rehearsal has no way to the store, so not even a crash can leave any of it there. */
const NO_JOURNAL: Journal = {
  load: ignore,
  saveShow: ignore,
  savePlan: ignore,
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

interface RehearsalOptions {
  /** The audience's own run, its guests and its picture, which wait meanwhile. */
  real: ShowRun
  guests: GuestList
  picture: TwinState
  active: ActiveShow
  startedAt: number
  timing: Timing
  onArrivals: () => void
  onRequest: (user: string, request: GuestRequest) => void
}

/** A run of its own with simulated guests, which starts where the real one waits. */
export class Rehearsal {
  readonly run: ShowRun
  readonly crowd: SimulatedCrowd
  readonly startedAt: number
  readonly pictureBefore: TwinState
  readonly showBefore: Show
  private readonly simulation = new Simulation()
  private readonly ticker: Alarm

  constructor(private readonly options: RehearsalOptions) {
    const { real, startedAt } = options
    this.startedAt = startedAt
    this.pictureBefore = options.picture
    this.showBefore = options.active.show
    this.run = new ShowRun(
      real.session,
      NO_JOURNAL,
      {},
      real.ground,
      cleanCopy(real.progress, startedAt),
    )
    this.crowd = new SimulatedCrowd(options.guests)
    this.ticker = new Alarm(() => this.tick(), options.timing)
    this.ticker.set(0)
  }

  dispose(): void {
    this.ticker.cancel()
  }

  private tick(): void {
    this.ticker.set(TICK_MS)
    const { active, onArrivals, onRequest } = this.options
    if (this.crowd.admit(ARRIVING_EACH_TICK)) onArrivals()
    const { language, settings } = active
    const input = {
      run: this.run,
      users: this.crowd.present,
      language,
      approval: settings.approval,
    }
    for (const [user, request] of this.simulation.tick(input)) onRequest(user, request)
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

/** The real guests, with simulated ones among them. No real guest's id looks like theirs. */
class SimulatedCrowd implements GuestList {
  /** The simulated guests who are in the room. */
  present: string[] = []
  private wanted = 0
  private arrived = 0
  private readonly names = new Map<string, string>()
  private readonly sentOut = new Set<string>()

  constructor(private readonly real: GuestList) {}

  get count(): number {
    return this.real.count + this.present.length
  }

  get removed(): GuestName[] {
    return [...this.real.removed, ...this.named([...this.sentOut])]
  }

  resize(wanted: number): void {
    this.wanted = wanted
    this.arrived = Math.min(this.arrived, wanted)
    this.seat()
  }

  /** Lets in this share of the wanted number. Returns whether anybody came. */
  admit(share: number): boolean {
    if (this.arrived === this.wanted) return false
    this.arrived = Math.min(this.wanted, this.arrived + Math.ceil(this.wanted * share))
    this.seat()
    return true
  }

  /** Real guests come last, so that someone who tries a phone finds their name. */
  latest(count: number): GuestName[] {
    return [...this.named(this.present.slice(-count)), ...this.real.latest(count)].slice(-count)
  }

  find(part: string): GuestName[] {
    return [...this.real.find(part), ...this.named(this.present).filter(nameHas(part))]
  }

  nameOf(user: string): string | undefined {
    return this.names.get(user) ?? this.real.nameOf(user)
  }

  isRemoved(user: string): boolean {
    return this.sentOut.has(user) || this.real.isRemoved(user)
  }

  rename(user: string, name: string): void {
    if (this.names.has(user)) this.names.set(user, name)
    else this.real.rename(user, name)
  }

  remove(user: string): void {
    if (!this.names.has(user)) return this.real.remove(user)
    this.sentOut.add(user)
    this.seat()
  }

  readmit(user: string): void {
    if (!this.names.has(user)) return this.real.readmit(user)
    this.sentOut.delete(user)
    this.seat()
  }

  private seat(): void {
    const users = Array.from({ length: this.arrived }, (_, at) => `test-${at + 1}`)
    for (const [at, user] of users.entries()) {
      if (!this.names.has(user)) this.names.set(user, `Test guest ${at + 1}`)
    }
    this.present = users.filter((user) => !this.sentOut.has(user))
  }

  private named(users: string[]): GuestName[] {
    return users.map((user) => ({ user, name: this.names.get(user) ?? '' }))
  }
}
