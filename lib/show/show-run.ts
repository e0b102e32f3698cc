import { isDeepStrictEqual } from 'node:util'
import type { SessionName } from '@/lib/protocol/directed-room'
import type { AnswerRequest } from '@/lib/protocol/guest-request'
import type { Approval } from '@/lib/protocol/participation'
import type { Progress, Round } from '@/lib/protocol/show-progress'
import type { Text } from '@/lib/protocol/text'
import type { TwinRequest } from '@/lib/protocol/twin'
import { type RankedPost, Posts } from './audience/posts'
import type { BallotBox } from './kinds/ballot-box'
import { boxFor } from './kinds/table'
import { withPicturesNamed, type PictureStore } from './large-pictures'
import type { ShowClock } from './scheduling'
import { Scoreboard } from './scoreboard'
import type { Journal, StoredRun } from './show-store'
import { currentRound, type StoryStep, type RoundResults } from './story/progress'
import { postponed } from './story/schedule'
import { notStored, refused, STORED, type RequestResult } from './verdict'

/** One audience's run of a show: how far it has come, its answers and its posts. */
export class ShowRun {
  readonly polls: Polls
  posts: Posts
  private peakGuests: number

  constructor(
    readonly session: SessionName,
    private readonly journal: Journal,
    /** What it needs to store its state. A rehearsal has neither. */
    private readonly storing: { clock?: ShowClock; pictures?: PictureStore },
    public progress: Progress,
    stored?: StoredRun,
  ) {
    this.polls = new Polls(journal, stored)
    this.posts = new Posts(journal, `${session.id} ${progress.postsSince}`, stored)
    this.peakGuests = stored?.peakGuests ?? 0
  }

  /** The round on show. */
  get round(): Round | undefined {
    return currentRound(this.progress)
  }

  /** For what is not part of the story. */
  update(changes: Partial<Pick<Progress, 'blackout' | 'featured' | 'steering'>>): void {
    this.progress = { ...this.progress, ...changes }
  }

  take({ progress, archived = [] }: StoryStep, showTitle: Text): void {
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

    this.progress = progress
    this.polls.follow(progress)
    if (progress.postsSince !== before.postsSince) {
      this.posts = new Posts(this.journal, `${this.session.id} ${progress.postsSince}`)
    }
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

const CLOSED = refused('closed', 'The question is closed')

/** The answers to the rounds that are in play. */
class Polls implements RoundResults {
  /** Of revealed quizzes alone, so that a score gives nothing away. */
  scoreboard = new Scoreboard([])
  private readonly boxes = new Map<number, BallotBox>()

  constructor(
    private readonly journal: Journal,
    stored?: Pick<StoredRun, 'progress' | 'answers' | 'words'>,
  ) {
    if (!stored) return
    for (const round of stored.progress.rounds) this.boxOf(round)
    for (const { round, user, value, afterMs } of stored.answers) {
      this.boxes.get(round)?.cast(user, { value, afterMs })
    }
    for (const { round, word, approval } of stored.words) {
      this.boxes.get(round)?.moderation?.().restore(word, approval)
    }
    this.follow(stored.progress)
  }

  boxOf({ number, question }: Round): BallotBox {
    const box = this.boxes.get(number) ?? boxFor(question)
    this.boxes.set(number, box)
    return box
  }

  winner(round: Round, tieBreak?: string | null): string | null {
    return this.boxOf(round).winner?.(tieBreak) ?? null
  }

  driven(round: Round): TwinRequest[] {
    return this.boxOf(round).drivenRequests?.() ?? []
  }

  lastScoredMs(round: Round): number | undefined {
    const box = this.boxOf(round)
    if (!box.scoreFor) return undefined
    return [...box.ballots.values()].reduce((last, { afterMs }) => Math.max(last, afterMs), -1)
  }

  /** Keeps up with the story, and lets go of the rounds that have left it. */
  follow({ rounds, current }: Progress): void {
    const inPlay = new Set(rounds.map(({ number }) => number))
    for (const number of this.boxes.keys()) {
      if (!inPlay.has(number)) this.boxes.delete(number)
    }
    for (const round of rounds) this.boxOf(round).question = round.question

    // The one on show comes last, since that is the one whose points a phone shows as gained.
    const quizzes = rounds
      .filter(({ revealed }) => revealed)
      .sort((a, b) => Number(a.number === current) - Number(b.number === current))
      .map((round) => ({ round, box: this.boxOf(round) }))
      .filter(({ box }) => box.scoreFor !== undefined)
    const scored = this.scoreboard.quizzes
    if (
      quizzes.length !== scored.length ||
      quizzes.some(({ box }, at) => box !== scored[at]?.box)
    ) {
      this.scoreboard = new Scoreboard(quizzes)
    }
  }

  /** An answer is counted only after it is stored, so a tally never shows one that could vanish. */
  async answer(
    progress: Progress,
    user: string,
    request: AnswerRequest,
    sentAt: number,
  ): Promise<RequestResult> {
    const round = roundFor(progress, request)
    if (!round) {
      return request.round === undefined
        ? refused('invalid', 'That question has not been asked')
        : CLOSED
    }
    const box = this.boxOf(round)
    const reading = box.read(request.value)
    if ('error' in reading) return round.open ? reading : CLOSED

    const { value } = reading
    const before = box.ballots.get(user)
    const isResent = before !== undefined && isDeepStrictEqual(before.value, value)
    // A phone that missed its acknowledgement resends, perhaps after the close. It did count.
    if (!round.open) return isResent ? STORED : CLOSED

    // A resent answer is stored again, since a different one may be on its way to the disk.
    const earliest = (round.spoiledAfterMs ?? -1) + 1
    const afterMs = isResent
      ? before.afterMs
      : Math.max(earliest, Math.round(sentAt - round.askedAt))
    const stored = await this.journal.saveAnswer({ round: round.number, user, value, afterMs })
    if (!stored) return notStored('answer')
    box.cast(user, { value, afterMs })
    return STORED
  }

  moderateWord(round: Round | undefined, text: string, approval: Approval): string | void {
    const moderation = round && this.boxOf(round).moderation?.()
    if (!round || !moderation) return 'No words question is on show'
    const word = moderation.judge(text, approval)
    if (word === undefined) return 'Nobody has answered with that word'
    this.journal.saveWord({ round: round.number, word, approval })
  }

  withdrawWords(user: string): void {
    for (const [round, box] of this.boxes) {
      if (box.moderation && box.withdraw(user)) this.journal.deleteAnswer(round, user)
    }
  }
}

/** The same question may have been asked more than once. The one on show goes first. */
function roundFor({ rounds, current }: Progress, request: AnswerRequest): Round | undefined {
  const withNumber = (wanted: number | null): Round | undefined =>
    rounds.findLast(({ number, question }) => number === wanted && question.id === request.question)
  if (request.round !== undefined) return withNumber(request.round)
  return withNumber(current) ?? rounds.findLast(({ question }) => question.id === request.question)
}
