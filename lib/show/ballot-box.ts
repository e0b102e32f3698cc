import type { Question } from '@/lib/protocol/show-file'
import type { Tally } from '@/lib/protocol/show-state'

/** One answer for each guest, counted as it changes so that a tally never walks the crowd. */
export class BallotBox {
  private readonly answers = new Map<string, string>()
  private readonly counts = new Map<string, number>()

  get answered(): number {
    return this.answers.size
  }

  answerOf(user: string): string | undefined {
    return this.answers.get(user)
  }

  cast(user: string, value: string): void {
    const before = this.answers.get(user)
    if (before !== undefined) this.counts.set(before, this.votesFor(before) - 1)
    this.counts.set(value, this.votesFor(value) + 1)
    this.answers.set(user, value)
  }

  tally({ options }: Question): Tally {
    return Object.fromEntries(options.map(({ id }) => [id, this.votesFor(id)]))
  }

  /** The leader that `tieBreak` names, else the earliest listed. Nothing wins without answers. */
  winner({ options }: Question, tieBreak?: string | null): string | null {
    if (this.answered === 0) return null
    const most = Math.max(...options.map(({ id }) => this.votesFor(id)))
    const leaders = options.map(({ id }) => id).filter((id) => this.votesFor(id) === most)
    return leaders.find((id) => id === tieBreak) ?? leaders[0] ?? null
  }

  private votesFor(option: string): number {
    return this.counts.get(option) ?? 0
  }
}
