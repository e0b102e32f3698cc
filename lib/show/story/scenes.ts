// Moving between scenes, and following a show whose scenes are edited.
import { optionsOf, piecesOf, type Question } from '@/lib/protocol/question'
import type { Scene, Show } from '@/lib/protocol/show-file'
import type { Progress, Round } from '@/lib/protocol/show-progress'
import type { Cue, TwinRequest } from '@/lib/protocol/twin'
import {
  currentRound,
  currentScene,
  optionOf,
  resultCues,
  resultLook,
  roundOfScene,
  sceneOf,
  withNothingOpen,
  type RoundResults,
  type StepContext,
  type StepResult,
  type StoryStep,
} from './progress'

/** A story that goes in circles would otherwise grow its path for ever. */
const LONGEST_PATH = 200

export function beginning(name: string, show: Show, now: number): Progress {
  return {
    show: name,
    scene: show.scenes[0].id,
    path: [],
    rounds: [],
    current: null,
    nextRound: 0,
    startedAt: null,
    enteredAt: now,
    changedAt: now,
    blackout: false,
    featured: null,
    steering: null,
    postsSince: 0,
  }
}

/** Where the story goes from here, as the votes stand. */
export function nextScene(progress: Progress, context: StepContext): Scene | undefined {
  const { show, results } = context
  const scene = currentScene(show, progress)
  const chosenBy = (round: Round | undefined): string | undefined =>
    round && optionOf(round, round.open ? results.winner(round) : round.winner)?.next
  const chosen =
    sceneOf(show, chosenBy(currentRound(progress))) ??
    sceneOf(show, chosenBy(roundOfScene(progress, scene)))
  return firstPlayable(chosen ?? sceneAfter(scene, show), context)
}

/** The cues that may come next: the next scene's first, then those that this scene's question can lead to. */
export function comingCues(progress: Progress, context: StoryAndCity): Cue[] {
  const { show } = context
  const scene = currentScene(show, progress)
  const options = scene.question ? optionsOf(scene.question) : []
  const branches = options.map(({ next }) => firstPlayable(sceneOf(show, next), context))
  const after = firstPlayable(sceneAfter(scene, show), context) ?? show.scenes[0]
  return [after, ...options, ...branches].flatMap((each) => each?.cues ?? [])
}

export function sceneAfter(scene: Scene, show: Show): Scene | undefined {
  return sceneOf(show, scene.next) ?? show.scenes[show.scenes.indexOf(scene) + 1]
}

type StoryAndCity = Pick<StepContext, 'show' | 'isPassedOver'>

/** A show must be able to start, so its first scene plays on any city. */
const isPlayable = (scene: Scene | undefined, { show, isPassedOver }: StoryAndCity): boolean =>
  scene !== undefined && (scene === show.scenes[0] || !isPassedOver?.(scene))

/** This scene, or the first after it that the city has all for. */
export function firstPlayable(from: Scene | undefined, context: StoryAndCity): Scene | undefined {
  const passed = new Set<Scene>()
  for (let scene = from; scene && !passed.has(scene); scene = sceneAfter(scene, context.show)) {
    if (isPlayable(scene, context)) return scene
    passed.add(scene)
  }
}

/** When the story itself comes round to a scene again, that scene's question can be asked anew. */
export function forward(before: Progress, context: StepContext): StepResult {
  const target = nextScene(before, context)
  if (!target) return { error: 'This is the last scene' }
  const progress = withNothingOpen(before, context)
  const path = pathOnward(progress)
  const isAgain = path.includes(target.id)
  const rounds = progress.rounds.map((round) =>
    isAgain && round.scene === target.id ? { ...round, scene: null } : round,
  )
  return entered({ ...progress, path, rounds }, target, context)
}

export function back(progress: Progress, context: StepContext): StepResult {
  const { show } = context
  const at = progress.path.findLastIndex((id) => isPlayable(sceneOf(show, id), context))
  const earlier = show.scenes.slice(0, show.scenes.indexOf(currentScene(show, progress)))
  const target =
    sceneOf(show, progress.path[at]) ?? earlier.findLast((scene) => isPlayable(scene, context))
  if (!target) return { error: 'This is the first scene' }
  return entered({ ...progress, path: progress.path.slice(0, Math.max(0, at)) }, target, context)
}

/** Going to a scene that led here is going back to it. */
export function jump(progress: Progress, id: string, context: StepContext): StepResult {
  const target = sceneOf(context.show, id)
  if (!target) return { error: `The show has no scene "${id}"` }
  const trail = pathOnward(progress)
  const at = trail.lastIndexOf(id)
  return entered({ ...progress, path: at < 0 ? trail : trail.slice(0, at) }, target, context)
}

/** Starts a show from the top with the same audience. */
export function startOver(progress: Progress, name: string, context: StepContext): StoryStep {
  const { show, now } = context
  const { nextRound, blackout, postsSince, rounds } = withNothingOpen(progress, context)
  const { cues, look } = show.scenes[0]
  const clearsLayers = cues.some((cue) => cue.type === 'LayerRequest' && cue.flush)
  const clear: TwinRequest = { type: 'LayerRequest', flush: true, layers: [] }
  return {
    progress: { ...beginning(name, show, now), nextRound, blackout, postsSince },
    cues: clearsLayers ? cues : [clear, ...cues],
    look,
    clearsMedia: true,
    isFreshStart: true,
    archived: rounds,
  }
}

/** A scene whose question was decided comes back with its result. */
function entered(before: Progress, scene: Scene, context: StepContext): StoryStep {
  const { show, results, now } = context
  const left = withNothingOpen(before, context)
  const round = roundOfScene(left, scene)
  const progress = {
    ...left,
    scene: scene.id,
    current: round?.number ?? null,
    startedAt: left.startedAt ?? (scene === show.scenes[0] ? null : now),
    enteredAt: now,
    changedAt: now,
    steering: null,
  }
  return { progress, ...pictureOf(scene, round, results) }
}

function pictureOf(
  scene: Scene,
  round: Round | undefined,
  results: RoundResults,
): Omit<StoryStep, 'progress'> {
  return {
    cues: [...scene.cues, ...resultCues(round, results)],
    look: resultLook(round) ?? scene.look,
    clearsMedia: true,
  }
}

const pathOnward = ({ path, scene }: Progress): string[] => [...path, scene].slice(-LONGEST_PATH)

const isSame = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b)

/** Takes up a show that was edited while on stage. No round or answer is lost. */
export function revised(before: Progress, earlier: Show, context: StepContext): StoryStep {
  const { show, results } = context
  const progress = { ...before, rounds: before.rounds.map((round) => reworded(round, show)) }
  const scene = sceneOf(show, progress.scene)
  if (!scene) {
    const survivor = progress.path.findLast((id) => sceneOf(show, id))
    const path = progress.path.slice(0, Math.max(0, progress.path.lastIndexOf(survivor ?? '')))
    return entered({ ...progress, path }, sceneOf(show, survivor) ?? show.scenes[0], context)
  }
  const { cues, look } = sceneOf(earlier, scene.id) ?? {}
  if (isSame([scene.cues, scene.look], [cues, look])) return { progress, cues: [] }
  return { progress, ...pictureOf(scene, roundOfScene(progress, scene), results) }
}

/** A round gets its question's new texts and cues, unless its answers would no longer fit. */
function reworded(round: Round, show: Show): Round {
  const question = sceneOf(show, round.scene ?? undefined)?.question
  if (!question || isSame(question, round.question)) return round
  return isSame(rulesOf(question), rulesOf(round.question)) ? { ...round, question } : round
}

function rulesOf(question: Question): unknown[] {
  const fields: Record<string, unknown> = question
  const rules = ['id', 'kind', 'min', 'max', 'step', 'correct', 'builds'].map(
    (name) => fields[name],
  )
  const pieces = piecesOf(question).map(({ id, change }) => [id, change.kind])
  return [...rules, optionsOf(question).map(({ id }) => id), pieces]
}
