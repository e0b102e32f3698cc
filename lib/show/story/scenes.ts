// Moving between scenes.
import type { Scene, Show } from '@/lib/protocol/show-file'
import type { Progress, Round } from '@/lib/protocol/show-progress'
import type { TwinRequest } from '@/lib/protocol/twin'
import { currentRound, optionOf, roundOfScene } from './rounds'
import {
  currentScene,
  resultCues,
  sceneOf,
  withNothingOpen,
  type Outcome,
  type Setting,
  type Step,
} from './step'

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
export function nextScene(progress: Progress, { show, judge }: Setting): Scene | undefined {
  const scene = currentScene(show, progress)
  const chosenBy = (round: Round | undefined): string | undefined =>
    round && optionOf(round, round.open ? judge.winner(round) : round.winner)?.next
  return (
    sceneOf(show, chosenBy(currentRound(progress))) ??
    sceneOf(show, chosenBy(roundOfScene(progress, scene))) ??
    sceneOf(show, scene.next) ??
    show.scenes[show.scenes.indexOf(scene) + 1]
  )
}

/** When the story itself comes round to a scene again, that scene's question can be asked anew. */
export function forward(before: Progress, setting: Setting): Outcome {
  const target = nextScene(before, setting)
  if (!target) return { error: 'This is the last scene' }
  const progress = withNothingOpen(before, setting)
  const path = pathOnward(progress)
  const isAgain = path.includes(target.id)
  const rounds = progress.rounds.map((round) =>
    isAgain && round.scene === target.id ? { ...round, scene: null } : round,
  )
  return entered({ ...progress, path, rounds }, target, setting)
}

export function back(progress: Progress, setting: Setting): Outcome {
  const { show } = setting
  const at = progress.path.findLastIndex((id) => sceneOf(show, id))
  const target =
    sceneOf(show, progress.path[at]) ??
    show.scenes[show.scenes.indexOf(currentScene(show, progress)) - 1]
  if (!target) return { error: 'This is the first scene' }
  return entered({ ...progress, path: progress.path.slice(0, Math.max(0, at)) }, target, setting)
}

/** Going to a scene that led here is going back to it. */
export function jump(progress: Progress, id: string, setting: Setting): Outcome {
  const target = sceneOf(setting.show, id)
  if (!target) return { error: `The show has no scene "${id}"` }
  const trail = pathOnward(progress)
  const at = trail.lastIndexOf(id)
  return entered({ ...progress, path: at < 0 ? trail : trail.slice(0, at) }, target, setting)
}

/** Starts a show from the top with the same audience. */
export function startOver(progress: Progress, name: string, setting: Setting): Step {
  const { show, now } = setting
  const { nextRound, blackout, postsSince, rounds } = withNothingOpen(progress, setting)
  const { cues } = show.scenes[0]
  const clearsLayers = cues.some((cue) => cue.type === 'LayerRequest' && cue.flush)
  const clear: TwinRequest = { type: 'LayerRequest', flush: true, layers: [] }
  return {
    progress: { ...beginning(name, show, now), nextRound, blackout, postsSince },
    cues: clearsLayers ? cues : [clear, ...cues],
    shelved: rounds,
  }
}

/** A scene whose question was decided comes back with its result. */
export function entered(before: Progress, scene: Scene, setting: Setting): Step {
  const { show, judge, now } = setting
  const left = withNothingOpen(before, setting)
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
  return { progress, cues: [...scene.cues, ...resultCues(round, judge)] }
}

const pathOnward = ({ path, scene }: Progress): string[] => [...path, scene].slice(-LONGEST_PATH)
