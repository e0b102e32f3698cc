import type { GuestList } from '@/lib/protocol/direction'
import type { GuestState } from '@/lib/protocol/guest-state'
import type { Leader } from '@/lib/protocol/question-view'
import type { QuizBox } from './quiz'

const LEADERS = 5

/** The standings after some quizzes. It is worked out once, when one of them is revealed. */
export class Scoreboard {
  /** Of those who have any, most first. */
  private readonly standings: [user: string, points: number][]
  private readonly totals = new Map<string, number>()
  private readonly placeByPoints = new Map<number, number>()

  /** The latest quiz comes last. */
  constructor(readonly quizzes: readonly QuizBox[]) {
    for (const quiz of quizzes) {
      for (const [user, ballot] of quiz.ballots) {
        const points = quiz.scoreFor(ballot)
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

  /** Guests with the same points share a place. */
  scoreOf(user: string): GuestState['score'] {
    const latest = this.quizzes.at(-1)
    if (!latest) return null
    const ballot = latest.ballots.get(user)
    const points = this.totals.get(user) ?? 0
    const place = this.placeByPoints.get(points) ?? this.standings.length + 1
    return { points, gained: ballot ? latest.scoreFor(ballot) : 0, place }
  }
}
