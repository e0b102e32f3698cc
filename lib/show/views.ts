// What each role may see. Fields are picked by name, so that a new one stays private until listed.
import type { Stage } from '@/lib/protocol/direction'
import type { Question, Scene, Show } from '@/lib/protocol/show-file'
import type {
  GuestShowState,
  HostShowState,
  LiveQuestion,
  PresenterShowState,
  SceneOutline,
} from '@/lib/protocol/show-state'
import type { Performance } from './performance'
import { currentRound, currentScene } from './progress'

const NAMES_ON_DOME = 40
const NAMES_FOR_PRESENTER = 200

/** Told apart on a dark background, also with the common kinds of colour blindness. */
const OPTION_COLORS = ['#5cc8ff', '#ffc46b', '#5fdba7', '#ff8fb1', '#b9a2ff', '#f2f08a'] as const

export interface Situation {
  show: Show
  stage: Stage
  performance: Performance | undefined
  joinUrl(code: string): string
}

type Running = Situation & { performance: Performance }

export function presenterView(situation: Situation, problems: string[]): PresenterShowState {
  const { show, stage, performance } = situation
  const code = performance?.session.code ?? null
  return {
    ...commonView(situation),
    code,
    joinUrl: code === null ? null : situation.joinUrl(code),
    roster: stage.latestGuests(NAMES_FOR_PRESENTER),
    hostConnected: stage.host !== undefined,
    scenes: show.scenes.map((scene) => outline(scene, performance)),
    problems,
  }
}

export function hostView(situation: Running): HostShowState {
  const { code } = situation.performance.session
  const roster = situation.stage.latestGuests(NAMES_ON_DOME)
  return { ...commonView(situation), code, joinUrl: situation.joinUrl(code), roster }
}

/** Guests who gave the same answer get the same object, so a crowd costs a few encodings. */
export function guestViews(situation: Running): (user: string) => GuestShowState {
  const { session, ballots } = situation.performance
  const { question: live, ...common } = commonView(situation)
  const views = new Map<string | null, GuestShowState>()

  return (user) => {
    const answer = ballots.answerOf(user) ?? null
    const view = views.get(answer) ?? {
      ...common,
      code: session.code,
      question: live && { ...live, tally: live.open ? null : live.tally, answer },
    }
    views.set(answer, view)
    return view
  }
}

type CommonView = Pick<HostShowState, 'type' | 'title' | 'guests' | 'scene' | 'question'>

function commonView({ show, stage, performance }: Situation): CommonView {
  const scene = performance ? currentScene(show, performance.progress) : show.scenes[0]
  return {
    type: 'ShowState',
    title: show.title,
    guests: stage.guestCount,
    scene: sceneView(scene),
    question: performance ? liveQuestion(performance) : null,
  }
}

function sceneView({ id, title, text, lobby }: Scene): HostShowState['scene'] {
  return { id, title, text, lobby }
}

function outline(scene: Scene, performance: Performance | undefined): SceneOutline {
  return {
    ...sceneView(scene),
    notes: scene.notes,
    question: scene.question ? questionView(scene.question) : null,
    winner: performance?.progress.rounds.find((round) => round.scene === scene.id)?.winner ?? null,
  }
}

function liveQuestion({ progress, ballots }: Performance): LiveQuestion | null {
  const round = currentRound(progress)
  if (!round) return null
  const { question, open, winner } = round
  const tally = ballots.tally(question)
  return { ...questionView(question), open, answered: ballots.answered, tally, winner }
}

function questionView(question: Question): NonNullable<SceneOutline['question']> {
  const options = question.options.map(({ id, label, color }, at) => ({
    id,
    label,
    color: color ?? OPTION_COLORS[at % OPTION_COLORS.length] ?? OPTION_COLORS[0],
  }))
  return { id: question.id, kind: question.kind, prompt: question.prompt, options }
}
