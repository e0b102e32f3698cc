import { isDeepStrictEqual } from 'node:util'
import type { SessionName } from '@/lib/protocol/directed-room'
import type { Approval } from '@/lib/protocol/participation'
import type { ImpactEffect } from '@/lib/protocol/plan-view'
import type { PastPlan } from '@/lib/protocol/results'
import type { Progress, Round } from '@/lib/protocol/show-progress'
import type { Text } from '@/lib/protocol/text'
import type { TwinRequest } from '@/lib/protocol/twin'
import { Posts, type RankedPost } from './audience/posts'
import { withPicturesNamed, type PictureStore } from './large-pictures'
import type { BuildingGround } from './plan/ground'
import { Polls } from './polls'
import type { ShowClock } from './scheduling'
import type { Journal, StoredRun } from './show-store'
import { currentRound, showing, type StoryStep } from './story/progress'
import { postponed } from './story/schedule'

/** One audience's run of a show: how far it has come, its answers and its posts. */
export class ShowRun {
  readonly polls: Polls
  posts: Posts
  private peakGuests: number
  /** As it was last stored in this pass through the show. */
  private plan: PastPlan | undefined

  constructor(
    readonly session: SessionName,
    private readonly journal: Journal,
    /** What it needs to store its state. A rehearsal has neither. */
    private readonly storing: { clock?: ShowClock; pictures?: PictureStore },
    readonly ground: () => BuildingGround,
    public progress: Progress,
    stored?: StoredRun,
  ) {
    this.polls = new Polls(journal, ground, stored)
    this.posts = new Posts(journal, `${session.id} ${progress.postsSince}`, stored)
    this.peakGuests = stored?.peakGuests ?? 0
  }

  /** The round on show. */
  get round(): Round | undefined {
    return currentRound(this.progress)
  }

  /** For what is not part of the story. */
  update(changes: Partial<Pick<Progress, 'blackout' | 'featured' | 'steering' | 'planMap'>>): void {
    this.progress = { ...this.progress, ...changes }
  }

  take({ progress, archived = [], isFreshStart }: StoryStep, showTitle: Text): void {
    const { clock, pictures } = this.storing
    const before = this.progress
    const unchanged = new Set(before.rounds)
    const answered = archived.filter((round) => this.polls.boxOf(round).ballots.size > 0)
    const kept = new Map([...progress.rounds, ...answered].map((round) => [round.number, round]))
    for (const round of kept.values()) {
      if (unchanged.has(round)) continue
      const dated = { ...round, askedAt: round.askedAt + (clock?.skew ?? 0) }
      this.journal.saveRound(withPicturesNamed(dated, pictures), showTitle)
    }
    for (const { number } of before.rounds) {
      if (!kept.has(number)) this.journal.deleteRound(number)
    }

    if (isFreshStart) this.plan = undefined
    this.progress = progress
    this.polls.follow(progress)
    if (progress.postsSince !== before.postsSince) {
      this.posts = new Posts(this.journal, `${this.session.id} ${progress.postsSince}`)
    }
  }

  /** Of the round on show. That of an open one changes too often to store. */
  noteEffect(effect: ImpactEffect, showTitle: Text): void {
    const { round, progress: before } = this
    if (!round) return
    const progress = showing(before, { ...round, effect }, before.changedAt)
    if (round.open) this.progress = progress
    else this.take({ progress, cues: [] }, showTitle)
  }

  /**
   * For the results. When the show starts over, the last plan stays until there is a new one, and
   * so do a plan's figures.
   */
  savePlan(plan: PastPlan): void {
    const known = this.plan && { ...this.plan, impacts: plan.impacts && this.plan.impacts }
    if (known ? isDeepStrictEqual(plan, known) : plan.changes.length === 0) return
    this.plan = plan
    this.journal.savePlan(plan)
  }

  moderatePost(post: RankedPost, approval: Approval): void {
    this.posts.moderate(post, approval)
    if (approval !== 'approved' && this.progress.featured === post.id) {
      this.update({ featured: null })
    }
  }

  /** Takes a removed guest's texts off the dome, and the marker from them. Their votes stand. */
  withdraw(user: string): void {
    for (const post of this.posts.board.writtenBy(user)) this.moderatePost(post, 'rejected')
    this.polls.withdrawWords(user)
    if (this.progress.steering === user) this.update({ steering: null })
  }

  /** For a guest who comes now, if a question has closed: the first round that they can answer. */
  get firstRoundLeft(): number | undefined {
    const { round, progress } = this
    if (progress.rounds.every(({ open }) => open)) return undefined
    return round?.open ? round.number : progress.nextRound
  }

  noteAttendance(guests: number): void {
    if (guests <= this.peakGuests) return
    this.peakGuests = guests
    this.journal.savePeak(guests)
  }

  save(title: Text, picture: TwinRequest[]): void {
    const { clock, pictures } = this.storing
    const progress = postponed(this.progress, clock?.skew ?? 0)
    this.journal.saveShow(withPicturesNamed({ title, progress, picture }, pictures))
  }
}
