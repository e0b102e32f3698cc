import type { GuestList } from '@/lib/protocol/directed-room'
import type { GuestState } from '@/lib/protocol/guest-state'
import type { Leader } from '@/lib/protocol/question-view'
import type { Round } from '@/lib/protocol/show-progress'
import type { Ballot, BallotBox } from './kinds/ballot-box'

const LEADERS = 5

interface ScoredRound {
  round: Pick<Round, 'number' | 'spoiledAfterMs'>
  box: BallotBox
}

const pointsFor = (ballot: Ballot | undefined, { round, box }: ScoredRound): number =>
  ballot && ballot.afterMs <= (round.spoiledAfterMs ?? Infinity) ? (box.scoreFor?.(ballot) ?? 0) : 0

/** The standings after some quizzes. It is worked out once, when one of them is revealed. */
export class Scoreboard {
  /** Of those who have any, most first. */
  private readonly standings: [user: string, points: number][]
  private readonly totals = new Map<string, number>()
  private readonly placeByPoints = new Map<number, number>()

  /** The latest quiz comes last. */
  constructor(readonly quizzes: readonly ScoredRound[]) {
    for (const quiz of quizzes) {
      for (const [user, ballot] of quiz.box.ballots) {
        const points = pointsFor(ballot, quiz)
        if (points > 0) this.totals.set(user, (this.totals.get(user) ?? 0) + points)
      }
    }
    this.standings = [...this.totals].sort(([a, ofA], [b, ofB]) => ofB - ofA || (a < b ? -1 : 1))
    for (const [at, [, points]] of this.standings.entries()) {
      if (!this.placeByPoints.has(points)) this.placeByPoints.set(points, at + 1)
    }
  }

  leaders(guests: Pick<GuestList, 'nameOf' | 'isRemoved'>): Leader[] {
    const leaders: Leader[] = []
    for (const [user, points] of this.standings) {
      if (leaders.length === LEADERS) break
      if (!guests.isRemoved(user)) leaders.push({ name: guests.nameOf(user) ?? '', points })
    }
    return leaders
  }

  hasPoints(user: string): boolean {
    return this.totals.has(user)
  }

  /** Guests with the same points share a place. One who came after every quiz has none. */
  scoreOf(user: string, firstRound = -Infinity): GuestState['score'] {
    const latest = this.quizzes.at(-1)
    const tookPart = ({ round, box }: ScoredRound): boolean =>
      round.number >= firstRound || box.ballots.has(user)
    if (!latest || !this.quizzes.some(tookPart)) return null
    const points = this.totals.get(user) ?? 0
    const place = this.placeByPoints.get(points) ?? this.standings.length + 1
    return { points, gained: pointsFor(latest.box.ballots.get(user), latest), place }
  }
}
