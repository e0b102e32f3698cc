// What a presenter can do with the question on show.
import { isDeepStrictEqual } from 'node:util'
import { emptyOptionIn, type Question } from '@/lib/protocol/question'
import type { Progress, Round } from '@/lib/protocol/show-progress'
import { storedLength } from '@/lib/show/large-pictures'
import { bearsOnMedia } from '@/lib/twin/media'
import {
  asked,
  countdown,
  currentRound,
  currentScene,
  decided,
  reopened,
  resultCues,
  resultLook,
  roundOfScene,
  showing,
  withNoCues,
  withNothingOpen,
  withoutCues,
  type StepContext,
  type StepResult,
  type StoryStep,
} from './progress'

type TieBreak = string | null | undefined

/** In characters of JSON: what every phone is sent of a question, and what every step stores. */
const LONGEST_TEXTS = 32 * 1024
const LONGEST_QUESTIONS = 256 * 1024
const MOST_OUTSIDE_ROUNDS = 200

const NONE_OPEN = { error: 'No question is open' }
const NONE_ON_SHOW = { error: 'No question is on show' }

export function open(progress: Progress, context: StepContext): StepResult {
  const { show, now } = context
  const scene = currentScene(show, progress)
  const round = currentRound(progress) ?? roundOfScene(progress, scene)
  if (round?.open) return withNoCues(progress)
  if (round) return { progress: reopened(progress, round, now), ...undo(progress, round, context) }
  if (!scene.question) return { error: 'This scene has no question' }
  return withNoCues(asked(progress, { question: scene.question, scene: scene.id }, now))
}

export function ask(progress: Progress, question: Question, context: StepContext): StepResult {
  const error = emptyOptionIn(question) || excessIn(question)
  if (error) return { error }
  const round = currentRound(progress)
  // Sent twice, perhaps after a lost reply. Starting again would throw away answers.
  if (round?.open && isDeepStrictEqual(round.question, question)) {
    return withNoCues(progress)
  }
  const after = asked(withNothingOpen(progress, context), { question, scene: null }, context.now)
  // A round that has built something holds that up, so it stays.
  const archived = surplusOf(
    after.rounds.filter(({ scene, built }) => scene === null && !built?.length),
  )
  const rounds = after.rounds.filter((each) => !archived.includes(each))
  return { progress: { ...after, rounds }, cues: [], archived }
}

function excessIn(question: Question): string {
  if (storedLength(withoutCues(question)) > LONGEST_TEXTS) {
    return `The question's texts are over the limit of ${LONGEST_TEXTS} characters`
  }
  const isTooLong = storedLength(question) > LONGEST_QUESTIONS
  return isTooLong
    ? `The question's cues are over the limit of ${LONGEST_QUESTIONS} characters`
    : ''
}

/** The oldest of the rounds that no scene has. They go to the results, so that steps stay quick. */
function surplusOf(rounds: Round[]): Round[] {
  let length = 0
  const latest = rounds.findLastIndex(
    ({ question }, at) =>
      rounds.length - at > MOST_OUTSIDE_ROUNDS ||
      (length += storedLength(question)) > LONGEST_QUESTIONS,
  )
  return rounds.slice(0, latest + 1)
}

export function close(before: Progress, tieBreak: TieBreak, context: StepContext): StepResult {
  if (!currentRound(before)?.open) return NONE_OPEN
  const progress = withNothingOpen(before, context, tieBreak)
  const round = currentRound(progress)
  return { progress, cues: resultCues(round, context.results), look: resultLook(round) }
}

export function reveal(before: Progress, tieBreak: TieBreak, context: StepContext): StepResult {
  if (currentRound(before)?.revealed) return withNoCues(before)
  const { results, now } = context
  const progress = withNothingOpen(before, context, tieBreak)
  const hidden = currentRound(progress)
  if (!hidden) return NONE_ON_SHOW
  const round = { ...hidden, ...decided(hidden, tieBreak, context), revealed: true }
  return {
    progress: showing(progress, round, now),
    cues: resultCues(round, results),
    look: resultLook(round),
  }
}

export function reset(progress: Progress, context: StepContext): StepResult {
  const round = currentRound(progress)
  if (!round) return NONE_ON_SHOW
  const scene = currentScene(context.show, progress)
  // The show may have been edited since it was asked.
  const question = (round.scene === scene.id && scene.question) || round.question
  const again = asked(progress, { question, scene: round.scene }, context.now)
  return {
    progress: { ...again, rounds: again.rounds.filter((other) => other !== round) },
    ...undo(progress, round, context),
  }
}

export function setTimer(
  progress: Progress,
  seconds: number | null,
  { now }: StepContext,
): StepResult {
  const round = currentRound(progress)
  if (!round?.open) return NONE_OPEN
  // It is no step of the story, so another presenter's close is still meant.
  return withNoCues(
    showing(progress, { ...round, timer: countdown(seconds, now) }, progress.changedAt),
  )
}

export function dismiss(progress: Progress, { now }: StepContext): StepResult {
  const round = currentRound(progress)
  if (!round) return NONE_ON_SHOW
  if (round.open) return { error: 'Close the question first' }
  return withNoCues({ ...progress, current: null, changedAt: now })
}

/** Brings back the scene's own picture, if its question's result has changed it. */
function undo(
  progress: Progress,
  round: Round,
  { show, results }: StepContext,
): Omit<StoryStep, 'progress'> {
  const scene = currentScene(show, progress)
  const undone = round.scene === scene.id ? resultCues(round, results) : []
  if (undone.length === 0) return { cues: [] }
  const { cues, look } = scene
  if (undone.some(bearsOnMedia) || cues.some(({ type }) => type === 'ResetRequest'))
    return { cues, look, clearsMedia: true }
  // The scene's film must not start over on top of the vote.
  return { cues: cues.filter((cue) => cue.type !== 'MediaRequest'), look }
}
