// What the dome and the presenters are told.
import type { Scene } from '@/lib/protocol/show-file'
import type {
  GuestName,
  HostShowState,
  ModeratedPost,
  PresenterShowState,
  SceneOutline,
} from '@/lib/protocol/show-state'
import { inEffect } from '@/lib/show/audience/moderated-ranking'
import { publicPost } from '@/lib/show/audience/post-board'
import { OptionBox } from '@/lib/show/kinds/option-box'
import { WordsBox } from '@/lib/show/kinds/words'
import type { Performance } from '@/lib/show/performance'
import { momentOf } from '@/lib/show/story/aim'
import { roundOfScene, withoutCues } from '@/lib/show/story/rounds'
import { nextScene } from '@/lib/show/story/scenes'
import { commonView, questionView, sceneView } from './common'
import type { Situation } from './situation'

const NAMES_ON_DOME = 40
const NAMES_FOR_PRESENTER = 200

export function hostView(situation: Situation, { session }: Performance): HostShowState {
  const { show, settings } = situation.repertoire
  return {
    ...stageView(situation),
    code: session.code,
    joinUrl: situation.options.joinUrl(session.code),
    language: settings.language ?? show.languages[0] ?? 'en',
    roster: situation.guests.latest(NAMES_ON_DOME),
    question: questionView(situation, 'host'),
  }
}

export function presenterView(situation: Situation): PresenterShowState {
  const { stage, guests, names, performance, options } = situation
  const { show, settings } = situation.repertoire
  const code = performance?.session.code ?? null
  const box = performance?.round && performance.polls.boxOf(performance.round)
  return {
    ...stageView(situation),
    ...whereabouts(situation),
    code,
    joinUrl: code === null ? null : options.joinUrl(code),
    roster: guests.latest(NAMES_FOR_PRESENTER).map((guest) => names?.withTyped(guest) ?? guest),
    question: questionView(situation, 'client'),
    hostConnected: stage.host !== undefined,
    questionHidden: performance?.round?.question.hidden ?? false,
    questionDecides: box instanceof OptionBox && box.decides,
    moment: performance ? momentOf(performance) : '',
    clock: Math.round(situation.timing.now()),
    settings,
    languages: show.languages,
    scenes: show.scenes.map((scene) => outline(scene, performance)),
    posts: moderatedPosts(situation),
    words: box instanceof WordsBox ? box.forModeration(settings.approval) : [],
    names: names?.forModeration() ?? [],
    removed: guests.removed.slice(-NAMES_FOR_PRESENTER),
    problems: situation.problems,
  }
}

type StageView = Omit<HostShowState, 'code' | 'joinUrl' | 'language' | 'roster' | 'question'>

function stageView(situation: Situation): StageView {
  const { performance, repertoire } = situation
  const { blackout = false, featured, steering } = performance?.progress ?? {}
  const post = featured && performance?.posts.board.getShown(featured, repertoire.settings.approval)
  return {
    ...commonView(situation),
    blackout,
    locked: situation.stage.locked,
    featured: post ? publicPost(post) : null,
    steering: steering ? guestNamed(situation, steering) : null,
  }
}

function whereabouts(situation: Situation): Pick<PresenterShowState, 'nextScene' | 'elapsed'> {
  const { performance, repertoire, clock } = situation
  const { show } = repertoire
  if (!performance) {
    const next = show.scenes[0].next ?? show.scenes[1]?.id ?? null
    return { nextScene: next, elapsed: { sceneMs: 0, showMs: null } }
  }
  const { progress, polls } = performance
  const now = clock.time
  const showMs = progress.startedAt === null ? null : now - progress.startedAt
  return {
    nextScene: nextScene(progress, { show, judge: polls, now })?.id ?? null,
    elapsed: { sceneMs: now - progress.enteredAt, showMs },
  }
}

function outline(scene: Scene, performance: Performance | undefined): SceneOutline {
  const round = performance && roundOfScene(performance.progress, scene)
  return {
    ...sceneView(scene),
    notes: scene.notes,
    duration: scene.duration ?? null,
    question: scene.question ? withoutCues(scene.question) : null,
    asked: round !== undefined,
    winner: round?.winner ?? null,
    ...(round && performance.polls.endedLevel(round) && { level: true }),
  }
}

function moderatedPosts(situation: Situation): ModeratedPost[] {
  const { performance, repertoire } = situation
  return (performance?.posts.board.forModeration() ?? []).map((post) => ({
    ...publicPost(post),
    author: guestNamed(situation, post.user),
    approval: inEffect(post, repertoire.settings.approval),
    ...(post.doubtful && { doubtful: true }),
  }))
}

function guestNamed({ guests }: Situation, user: string): GuestName {
  return { user, name: guests.nameOf(user) ?? '' }
}
