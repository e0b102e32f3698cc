// What the show does by itself: a timer closes its question, and an exhibit does everything.
import type { Scene, Show } from '@/lib/protocol/show-file'
import type { Progress, Round } from '@/lib/protocol/show-progress'
import {
  currentRound,
  currentScene,
  roundOfScene,
  type StepContext,
  type StepResult,
} from './progress'
import { close, open, reveal, setTimer } from './questions'
import { forward, nextScene, startOver } from './scenes'

/** An exhibit's pace in seconds, where the show does not set one. */
const PACE = {
  lobby: 30,
  scene: 15,
  filmScene: 1,
  leadIn: 4,
  question: 30,
  suspense: 2,
  result: 10,
}
/** Between a narration's last word and the next scene. */
const AFTER_NARRATION_MS = 1500
/** Of a scene's duration, the part for answering, and the most that any one pause takes. */
const ANSWERING_SHARE = 0.6
const PAUSE_SHARE = 0.2

export type Transition = (progress: Progress, context: StepContext) => StepResult

export interface ScheduledStep {
  /** On the show's clock. */
  at: number
  transition: Transition
}

/** When what is playing ends, on the show's clock. An exhibit waits for it, to ask or to move on. */
export interface PlayingUntil {
  film?: number
  /** The film stays on its last frame, which is there to be looked at. */
  isFilmHeld?: boolean
  narration?: number
}

export function nextScheduledStep(
  show: Show,
  progress: Progress,
  isExhibit: boolean,
  playing: PlayingUntil = {},
): ScheduledStep | undefined {
  const timer = currentRound(progress)?.timer
  if (timer)
    return { at: timer.closesAt, transition: (from, context) => close(from, null, context) }
  if (!isExhibit) return undefined
  const endsWithFilm = playing.film !== undefined && !playing.isFilmHeld
  const { at, transition } = unattended(currentScene(show, progress), progress, endsWithFilm)
  const { film = -Infinity, narration = -Infinity } = playing
  if (transition === open) return { at: Math.max(at, film, narration), transition }
  if (transition !== moveOn) return { at, transition }
  return { at: Math.max(at, film, narration + AFTER_NARRATION_MS), transition }
}

function unattended(scene: Scene, progress: Progress, endsWithFilm: boolean): ScheduledStep {
  const { duration } = scene
  const { enteredAt, changedAt } = progress
  const round = currentRound(progress)
  const after = (seconds: number): number =>
    changedAt + 1000 * Math.min(seconds, (duration ?? Infinity) * PAUSE_SHARE)

  if (round?.open) {
    const seconds = duration ? Math.max(1, duration * ANSWERING_SHARE) : PACE.question
    return { at: changedAt, transition: (from, context) => setTimer(from, seconds, context) }
  }
  if (round && !round.revealed) {
    return { at: after(PACE.suspense), transition: (from, context) => reveal(from, null, context) }
  }
  if (round) {
    return {
      at: Math.max(after(PACE.result), enteredAt + 1000 * (duration ?? 0)),
      transition: moveOn,
    }
  }
  if (scene.question && !roundOfScene(progress, scene))
    return { at: after(PACE.leadIn), transition: open }
  const usual = scene.lobby ? PACE.lobby : endsWithFilm ? PACE.filmScene : PACE.scene
  return { at: enteredAt + 1000 * (duration ?? usual), transition: moveOn }
}

/** Whatever way the story loops, what will not be shown again leaves the progress. */
function moveOn(progress: Progress, context: StepContext): StepResult {
  const target = nextScene(progress, context)
  if (!target || target === context.show.scenes[0]) {
    const step = startOver(progress, progress.show, context)
    return { ...step, progress: { ...step.progress, postsSince: context.now } }
  }
  const step = forward(progress, context)
  if ('error' in step) return step
  const { rounds, postsSince } = step.progress
  const { scenes } = context.show
  const comesRound = scenes.indexOf(target) <= scenes.indexOf(currentScene(context.show, progress))
  // What was built when asked on the spot stands for the rest of this time round.
  const isStale = ({ scene, built }: Round): boolean =>
    scene === null ? comesRound || !built?.length : scene === target.id
  return {
    progress: {
      ...step.progress,
      postsSince: comesRound ? context.now : postsSince,
      rounds: rounds.filter((round) => !isStale(round)),
      current: null,
    },
    cues: target.cues,
    look: target.look,
    clearsMedia: true,
    archived: rounds.filter(isStale),
  }
}

/** As if all had happened so much later, which is how a show is paused. */
export function postponed(progress: Progress, ms: number): Progress {
  const { startedAt, enteredAt, changedAt } = progress
  const rounds = progress.rounds.map((round) => {
    const timer = round.timer && { ...round.timer, closesAt: round.timer.closesAt + ms }
    return { ...round, askedAt: round.askedAt + ms, timer }
  })
  return {
    ...progress,
    rounds,
    startedAt: startedAt === null ? null : startedAt + ms,
    enteredAt: enteredAt + ms,
    changedAt: changedAt + ms,
  }
}

/** After a restart. A wall clock that is behind the last change must not add that much to a timer. */
export function resumed(progress: Progress, now: number): Progress {
  const timer = currentRound(progress)?.timer
  const latest = Math.max(progress.changedAt, timer ? timer.closesAt - timer.totalMs : -Infinity)
  return postponed(progress, Math.min(0, now - latest))
}
