// What the dome and the presenters are told.
import type { Scene } from '@/lib/protocol/show-file'
import type {
  GuestName,
  HostShowState,
  ModeratedPost,
  PresenterShowState,
  SceneOutline,
  ShowPicture,
} from '@/lib/protocol/show-state'
import { inEffect } from '@/lib/show/audience/moderation'
import { publicPost } from '@/lib/show/audience/posts'
import { BLANK_PICTURE, LONGEST_INLINE } from '@/lib/show/large-pictures'
import type { ShowRun } from '@/lib/show/show-run'
import { momentOf } from '@/lib/show/story/advance'
import { roundOfScene, withoutCues } from '@/lib/show/story/progress'
import { firstPlayable, nextScene, sceneAfter } from '@/lib/show/story/scenes'
import { inlineLength } from '@/lib/twin/layer-stack'
import type { TwinState } from '@/lib/twin/state'
import { commonView, questionView, sceneView, type ViewSources } from './audience'

const NAMES_ON_DOME = 40
const NAMES_FOR_PRESENTER = 200

export function hostView(sources: ViewSources, { session, progress }: ShowRun): HostShowState {
  return {
    ...operatorView(sources),
    code: session.code,
    joinUrl: sources.joinUrl(session.code),
    language: sources.active.language,
    sceneMs: sources.clock.time - progress.enteredAt,
    roster: sources.audience.guests.latest(NAMES_ON_DOME),
    question: questionView(sources, 'host'),
  }
}

export function presenterView(sources: ViewSources): PresenterShowState {
  const { guests, names, run } = sources.audience
  const { show, settings } = sources.active
  const code = run?.session.code ?? null
  const box = run?.round && run.polls.boxOf(run.round)
  return {
    ...operatorView(sources),
    ...storyPosition(sources),
    code,
    joinUrl: code === null ? null : sources.joinUrl(code),
    roster: guests.latest(NAMES_FOR_PRESENTER).map((guest) => names?.withTyped(guest) ?? guest),
    question: questionView(sources, 'client'),
    hostConnected: sources.room.host !== undefined,
    questionHidden: run?.round?.question.hidden ?? false,
    questionDecides: box?.decides?.() ?? false,
    moment: run ? momentOf(run) : '',
    clock: Math.round(sources.now()),
    settings,
    languages: show.languages,
    scenes: show.scenes.map((scene) => outline(scene, sources)),
    posts: moderatedPosts(sources),
    words: box?.moderation?.().queue(settings.approval) ?? [],
    names: names?.forModeration() ?? [],
    removed: guests.removed.slice(-NAMES_FOR_PRESENTER),
    problems: sources.problems(),
    impactsMissing: sources.planning.report?.missing ?? {},
    soundOutput: sources.soundtrack.output,
  }
}

type OperatorView = Omit<HostShowState, 'code' | 'joinUrl' | 'language' | 'roster' | 'question'>

function operatorView(sources: ViewSources): OperatorView {
  const {
    active,
    audience: { run },
  } = sources
  const { blackout = false, featured, steering } = run?.progress ?? {}
  const post = featured && run?.posts.board.getShown(featured, active.settings.approval)
  return {
    ...commonView(sources),
    blackout,
    locked: sources.room.locked,
    featured: post ? publicPost(post) : null,
    steering: steering ? guestNamed(sources, steering) : null,
    sound: sources.soundtrack.view(run?.progress),
  }
}

function storyPosition(sources: ViewSources): Pick<PresenterShowState, 'nextScene' | 'elapsed'> {
  const {
    active,
    clock,
    audience: { run },
  } = sources
  const { show } = active
  const { isPassedOver } = sources.planning
  if (!run) {
    const next = firstPlayable(sceneAfter(show.scenes[0], show), { show, isPassedOver })?.id ?? null
    return { nextScene: next, elapsed: { sceneMs: 0, showMs: null } }
  }
  const { progress, polls } = run
  const now = clock.time
  const showMs = progress.startedAt === null ? null : now - progress.startedAt
  return {
    nextScene: nextScene(progress, { show, results: polls, now, isPassedOver })?.id ?? null,
    elapsed: { sceneMs: now - progress.enteredAt, showMs },
  }
}

function outline(scene: Scene, { audience: { run }, planning }: ViewSources): SceneOutline {
  const lacks = planning.lacksOf(scene)
  const round = run && roundOfScene(run.progress, scene)
  return {
    ...sceneView(scene),
    notes: scene.notes,
    duration: scene.duration ?? null,
    question: scene.question ? withoutCues(scene.question) : null,
    asked: round !== undefined,
    winner: round?.winner ?? null,
    ...(round && run.polls.boxOf(round).tie?.(round)?.settledBy === null && { level: true }),
    ...(lacks.length > 0 && { lacks }),
  }
}

function moderatedPosts(sources: ViewSources): ModeratedPost[] {
  const {
    active,
    audience: { run },
  } = sources
  return (run?.posts.board.forModeration() ?? []).map((post) => ({
    ...publicPost(post),
    author: guestNamed(sources, post.user),
    approval: inEffect(post, active.settings.approval),
    ...(post.doubtful && { doubtful: true }),
  }))
}

function guestNamed({ audience }: ViewSources, user: string): GuestName {
  return { user, name: audience.guests.nameOf(user) ?? '' }
}

export function pictureView({
  layers,
  markers,
  plan,
  proposals,
  ...settings
}: TwinState): ShowPicture {
  const blanked = layers.filter((layer) => inlineLength(layer) > LONGEST_INLINE).map(({ id }) => id)
  return {
    type: 'ShowPicture',
    layers: layers.map((layer) =>
      blanked.includes(layer.id) ? { ...layer, base64: BLANK_PICTURE } : layer,
    ),
    blanked,
    markers: [...markers],
    plan: [...plan],
    proposals: [...proposals],
    ...settings,
  }
}
