// What everyone is told, and so all that a phone is.
import { drawnFootprint } from '@/lib/plan/drawing'
import type { DirectedRoom } from '@/lib/protocol/directed-room'
import type { GuestShowState, GuestState } from '@/lib/protocol/guest-state'
import { noImpacts } from '@/lib/protocol/impacts'
import { isJsonObject } from '@/lib/protocol/json'
import type { Layer } from '@/lib/protocol/layer'
import type { Legend } from '@/lib/protocol/legend'
import { textWithNarration } from '@/lib/protocol/narration'
import type { GuestPlan } from '@/lib/protocol/plan-view'
import { optionsOf } from '@/lib/protocol/question'
import type { PictureView, QuestionView } from '@/lib/protocol/question-view'
import type { Role } from '@/lib/protocol/relay'
import type { Scene } from '@/lib/protocol/show-file'
import type { ActiveShow } from '@/lib/show/active-show'
import type { AudienceState } from '@/lib/show/audience-state'
import { inEffect } from '@/lib/show/audience/moderation'
import { publicPost } from '@/lib/show/audience/posts'
import type { HostTwin } from '@/lib/show/host'
import { isDirectors } from '@/lib/show/live-effects'
import type { MediaCatalog, PictureSize } from '@/lib/show/media-catalog'
import type { ShownMap } from '@/lib/show/plan/ground'
import type { Planning } from '@/lib/show/plan/planning'
import type { ShowClock } from '@/lib/show/scheduling'
import type { ShowRun } from '@/lib/show/show-run'
import type { Soundtrack } from '@/lib/show/soundtrack'
import { currentScene } from '@/lib/show/story/progress'

/** What the director knows of the city that its show plays on. */
export interface CityInfo {
  /** Differs once another city is on show. */
  readonly version: string
  /** The same object for as long as it is the same legend. `raster` is as a layer names it. */
  legendOf(raster: string): Legend | undefined
  /** The same object for as long as it is the same city. */
  readonly map: ShownMap
  /** Tells when any of those changes. Returns a function that stops it. */
  watch(listener: () => void): () => void
}

/** What views are made from. They pick fields by name, so that a new one stays private until listed. */
export interface ViewSources {
  readonly room: Pick<DirectedRoom, 'host' | 'locked' | 'names'>
  readonly audience: Readonly<AudienceState>
  readonly active: Pick<ActiveShow, 'show' | 'settings' | 'language'>
  readonly host: Pick<HostTwin, 'twin' | 'twinNow'>
  readonly cityInfo: CityInfo
  readonly planning: Pick<
    Planning,
    'ground' | 'report' | 'isPending' | 'lacksOf' | 'isPassedOver' | 'pieces'
  >
  readonly soundtrack: Pick<Soundtrack, 'view' | 'output'>
  readonly clock: ShowClock
  readonly media?: Pick<MediaCatalog, 'pictureOf'>
  now(): number
  problems(): string[]
  joinUrl(code: string): string
}

type CommonState = Pick<
  GuestShowState,
  | 'type'
  | 'title'
  | 'guests'
  | 'scene'
  | 'legend'
  | 'city'
  | 'rehearsal'
  | 'impacts'
  | 'impactsPending'
>

export function commonView(sources: ViewSources): CommonState {
  return {
    type: 'ShowState',
    title: sources.active.show.title,
    guests: sources.audience.guests.count,
    scene: sceneView(sceneOnShow(sources)),
    legend: legendOf(sources),
    city: sources.cityInfo.version,
    rehearsal: sources.audience.rehearsal !== undefined,
    impacts: sources.planning.report?.impacts ?? noImpacts(),
    impactsPending: sources.planning.isPending,
  }
}

export function sceneView({ id, title, text, lobby, impacts }: Scene): CommonState['scene'] {
  return { id, title, text, lobby, impacts }
}

/**
 * A scene's legend explains what the show has cued, so it gives way to a layer that someone puts on
 * top by hand. The director's own layers do not count: which of them show would give away the votes.
 */
export function legendOf(sources: ViewSources): Legend | null {
  const { host, cityInfo, active } = sources
  const scene = sceneOnShow(sources)
  const isCuedBy = (each: Scene, { id }: Layer): boolean => layersCuedBy(each).has(id)
  const ownLegend = (layer: Layer): Legend | undefined =>
    'raster' in layer ? cityInfo.legendOf(layer.raster) : undefined
  const shown = host.twin.layers.filter((layer) => layer.opacity > 0 && !isDirectors(layer))
  const candidates = scene.legend
    ? shown
        .slice(shown.findLastIndex((layer) => isCuedBy(scene, layer)) + 1)
        .filter((layer) => !active.show.scenes.some((each) => isCuedBy(each, layer)))
    : shown
  return candidates.map(ownLegend).findLast(Boolean) ?? scene.legend ?? null
}

const cuedLayers = new WeakMap<Scene, Set<unknown>>()

/** The ids of the layers that a scene and its options show. */
function layersCuedBy(scene: Scene): Set<unknown> {
  const known = cuedLayers.get(scene)
  if (known) return known
  const layers = [scene, ...(scene.question ? optionsOf(scene.question) : [])]
    .flatMap(({ cues }) => cues)
    .flatMap((cue) => (cue.type === 'LayerRequest' ? cue.layers.filter(isJsonObject) : []))
  const ids = new Set(layers.map(({ id }) => id))
  cuedLayers.set(scene, ids)
  return ids
}

export function questionView(sources: ViewSources, role: Role): QuestionView | null {
  const { active, clock } = sources
  const { run, guests } = sources.audience
  const round = run?.round
  if (!round) return null

  const { question, open, revealed, timer } = round
  const box = run.polls.boxOf(round)
  const isLiveOnDome = !question.hidden && !box.scoreFor
  const results = revealed || role === 'client' || (role === 'host' && isLiveOnDome)
  const pictureIn =
    (onPhones: PictureSize) =>
    (name: string | undefined): PictureView | undefined =>
      name === undefined
        ? undefined
        : sources.media?.pictureOf(name, role === 'host' ? 'large' : onPhones)
  const common = {
    id: question.id,
    round: round.number,
    prompt: question.prompt,
    picture: pictureIn('medium')(question.picture),
    open,
    revealed,
    answered: box.ballots.size,
    timer: timer && { totalMs: timer.totalMs, leftMs: Math.max(0, timer.closesAt - clock.time) },
    winner: results ? round.winner : null,
    impacts: box.impacts,
    effect: results ? round.effect : undefined,
  }
  return box.view(common, {
    results,
    isPresenter: role === 'client',
    isPhone: role === 'guest',
    map: sources.cityInfo.map,
    built: round.built,
    approval: active.settings.approval,
    picked: round.picked,
    spoiled: round.spoiledAfterMs !== undefined,
    pictureOf: pictureIn('small'),
    leaders: () => run.polls.scoreboard.leaders(guests),
  })
}

function sceneOnShow({ active: { show }, audience: { run } }: ViewSources): Scene {
  return run ? currentScene(show, run.progress) : show.scenes[0]
}

/** Guests who gave the same answer get the same object, so a crowd costs a few encodings. */
export function guestViews(
  sources: ViewSources,
  { session, round, polls, posts }: ShowRun,
): (user: string) => GuestShowState {
  const { settings, show } = sources.active
  const scene = sceneOnShow(sources)
  const question = questionView(sources, 'guest')
  const ballots = round && polls.boxOf(round).ballots
  // Each arrival runs this, and V8 is five times slower to add fields to a spread copy.
  const common = Object.assign(commonView(sources), {
    scene: { ...sceneView(scene), text: textWithNarration(scene, show.languages) },
    code: session.code,
    reactions: settings.reactions,
    posts: settings.posts ? posts.board.shown(settings.approval).map(publicPost) : null,
    question: null,
  })
  const views = new Map<unknown, GuestShowState>()

  return (user) => {
    const answer = ballots?.get(user)?.value ?? null
    const key = Array.isArray(answer) ? JSON.stringify(answer) : answer
    const view = views.get(key) ?? { ...common, question: question && { ...question, answer } }
    views.set(key, view)
    return view
  }
}

export function ownState(
  { room, audience: { guests, names }, active, planning }: ViewSources,
  run: ShowRun,
  user: string,
): GuestState {
  const { progress, polls, posts } = run
  const firstRound = room.names?.get(user)?.firstRound
  return {
    type: 'GuestState',
    name: guests.nameOf(user) ?? '',
    nameReason: names?.reasonFor(user),
    firstRound,
    steering: progress.steering === user,
    score: polls.scoreboard.scoreOf(user, firstRound),
    posts: posts.board.writtenBy(user).map((post) => ({
      id: post.id,
      key: post.key,
      text: post.text,
      approval: inEffect(post, active.settings.approval),
    })),
    upvoted: [...posts.board.upvotedBy(user)],
    piece: planning.pieces.of(user),
  }
}

const FOOTPRINTS_ON_PHONES = 100

export function planView({ planning }: ViewSources): GuestPlan {
  const { site, plan } = planning.ground
  const footprints = plan.slice(-FOOTPRINTS_ON_PHONES).map((change) => drawnFootprint(change, site))
  return { type: 'GuestPlan', footprints, changes: plan.length }
}
