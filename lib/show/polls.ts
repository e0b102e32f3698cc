import { isDeepStrictEqual } from 'node:util'
import type { AnswerRequest, PreviewRequest } from '@/lib/protocol/guest-request'
import type { Approval } from '@/lib/protocol/participation'
import type { BuiltChange, Progress, Round } from '@/lib/protocol/show-progress'
import type { TwinRequest } from '@/lib/protocol/twin'
import type { BallotBox } from './kinds/ballot-box'
import type { PiecePreview } from './kinds/build/pieces'
import { boxFor } from './kinds/table'
import type { BuildingGround } from './plan/ground'
import { Scoreboard } from './scoreboard'
import type { Journal, StoredRun } from './show-store'
import { currentRound, type RoundResults } from './story/progress'
import { notStored, refused, STORED, type RequestResult } from './verdict'

const CLOSED = refused('closed', 'The question is closed')

/** The answers to the rounds that are in play. */
export class Polls implements RoundResults {
  /** Of revealed quizzes alone, so that a score gives nothing away. */
  scoreboard = new Scoreboard([])
  private readonly boxes = new Map<number, BallotBox>()

  constructor(
    private readonly journal: Journal,
    private readonly ground: () => BuildingGround,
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

  built(round: Round): BuiltChange[] | undefined {
    return this.boxOf(round).build?.(this.ground())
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
    const objection = isResent ? undefined : box.objection?.(value, this.ground())
    if (objection) return objection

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

  preview(progress: Progress, { question, value }: PreviewRequest): PiecePreview {
    const round = currentRound(progress)
    if (!round?.open || round.question.id !== question) return CLOSED
    const box = this.boxOf(round)
    const reading = box.read(value)
    if ('error' in reading) return reading
    return box.preview?.(reading.value, this.ground()) ?? refused('invalid', 'It has no pieces')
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
