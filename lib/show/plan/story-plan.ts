// What the story so far makes of the plan and the flood. It is worked out from the start at each
// step, so that going back, reopening a question and editing the show each undo just their own part.
import { isDeepStrictEqual } from 'node:util'
import type { Change } from '@/lib/protocol/plan'
import type { Show } from '@/lib/protocol/show-file'
import type { BuiltChange, Progress, Round } from '@/lib/protocol/show-progress'
import type { Cue, TwinRequest } from '@/lib/protocol/twin'
import { resultCues, roundOfScene, sceneOf, type RoundResults } from '@/lib/show/story/progress'
import type { EntryOutcome } from '@/lib/twin/layer-stack'
import { applyRequest, INITIAL_TWIN, type TwinState } from '@/lib/twin/state'
import { byId, isPlanning, isSameChange } from './differences'

type PlanEdit = Extract<TwinRequest, { type: 'PlanRequest' }>

export const isPlanEdit = (cue: Cue): cue is PlanEdit => cue.type === 'PlanRequest'

/** What a round does to the city just now: its result, or what its answers drive meanwhile. */
export function cuesInEffect(round: Round, results: RoundResults): Cue[] {
  const isLive = round.open && !round.question.hidden
  return isLive ? results.driven(round) : resultCues(round, results)
}

/**
 * The cues of the scenes that led here, each followed by its question's result. What the audience
 * has built in other scenes, or when asked on the spot, is there too.
 */
export function storyPlan(progress: Progress, show: Show, results: RoundResults): TwinState {
  const story = new StoryFold(results)
  const scenes = [...progress.path, progress.scene].flatMap((id) => sceneOf(show, id) ?? [])
  const own = scenes.map((scene, at) =>
    scenes.lastIndexOf(scene) === at ? roundOfScene(progress, scene) : undefined,
  )
  const elsewhere = progress.rounds.filter((round) => !own.includes(round))
  const catchUp = (to: number): void => {
    while (elsewhere[0] && elsewhere[0].number < to) story.decide(elsewhere.shift(), isPlanEdit)
  }

  for (const [at, scene] of scenes.entries()) {
    story.cue(scene.cues)
    catchUp(own[at]?.number ?? -Infinity)
    story.decide(own[at])
  }
  catchUp(Infinity)
  return story.state
}

class StoryFold {
  state = INITIAL_TWIN
  /** The changes that the audience has had a say in, which a cue's `flush` spares. */
  private readonly decided = new Set<string>()

  constructor(private readonly results: RoundResults) {}

  /** Returns the ids of the changes that the cues have made or updated. */
  cue(cues: readonly Cue[]): string[] {
    return cues.flatMap((cue) => {
      if (!isPlanning(cue) && cue.type !== 'ResetRequest') return []
      const { state, outcomes } = applySparing(this.state, cue, (id) => this.decided.has(id))
      this.state = state
      return isPlanEdit(cue) ? outcomes.filter(({ error }) => !error).map(({ id }) => id) : []
    })
  }

  decide(round: Round | undefined, counts: (cue: Cue) => boolean = () => true): void {
    if (!round) return
    const ids =
      round.revealed && round.built
        ? this.build(changesOf(round.built))
        : this.cue(cuesInEffect(round, this.results).filter(counts))
    for (const id of ids) this.decided.add(id)
  }

  private build(changes: readonly Change[]): string[] {
    this.state = { ...this.state, plan: [...byId([...this.state.plan, ...changes]).values()] }
    return changes.map(({ id }) => id)
  }
}

const builtChanges = new WeakMap<BuiltChange[], readonly Change[]>()

/** The same objects each time, so that a thousand of them cost nothing to compare. */
function changesOf(built: BuiltChange[]): readonly Change[] {
  const request: PlanEdit = { type: 'PlanRequest', flush: false, changes: built, remove: [] }
  const changes = builtChanges.get(built) ?? applyRequest(INITIAL_TWIN, request).state.plan
  builtChanges.set(built, changes)
  return changes
}

function applySparing(
  state: TwinState,
  request: TwinRequest,
  isSpared: (id: string) => boolean,
): ReturnType<typeof applyRequest> {
  if (!isPlanEdit(request) || !request.flush) return applyRequest(state, request)
  const plan = state.plan.filter(({ id }) => isSpared(id))
  return applyRequest({ ...state, plan }, { ...request, flush: false })
}

/**
 * Moves a picture on from one story's plan to another's. What was built, moved or taken away by hand
 * stays so, unless the step's own cues give those fields or flush it.
 */
export function withStory(
  picture: TwinState,
  { from, to }: { from: TwinState; to: TwinState },
  cues: readonly PlanEdit[] = [],
): { state: TwinState; failures: EntryOutcome[] } {
  const told = byId(to.plan)
  const outcomes: EntryOutcome[] = []
  let cued = picture
  for (const cue of cues) {
    const result = applySparing(cued, cue, (id) => told.has(id))
    cued = result.state
    outcomes.push(...result.outcomes)
  }
  const moved = <Value>(valueOf: (state: TwinState) => Value): Value =>
    valueOf(valueOf(from) === valueOf(to) ? picture : to)
  const named = new Set(outcomes.map(({ id }) => id))
  const state = {
    ...picture,
    plan: movedList(picture.plan, from.plan, to.plan, { list: cued.plan, named }),
    proposals: movedList(picture.proposals, from.proposals, to.proposals),
    flood: {
      levelM: moved(({ flood }) => flood.levelM),
      rainMm: moved(({ flood }) => flood.rainMm),
    },
    before: moved(({ before }) => before),
  }
  return { state, failures: outcomes.filter(({ error }) => error) }
}

function movedList<Item extends Change>(
  list: readonly Item[],
  from: readonly Item[],
  to: readonly Item[],
  cued = { list, named: new Set<string>() },
): Item[] {
  const [shown, items, old, wanted] = [byId(list), byId(cued.list), byId(from), byId(to)]
  for (const { id } of from) if (!wanted.has(id)) items.delete(id)
  for (const item of to) {
    const { id } = item
    if (!cued.named.has(id) && isSameChange(old.get(id), item)) continue
    items.set(id, withHandEdits(item, old.get(id), shown.get(id), items.get(id)))
  }
  return [...items.values()]
}

/** Keeps the fields that were set by hand since `old`, unless the story or a cue has changed them too. */
function withHandEdits<Item extends Change>(
  item: Item,
  old?: Item,
  shown?: Item,
  cued?: Item,
): Item {
  if (!old || !shown || !cued || [old, shown, cued].some(({ kind }) => kind !== item.kind))
    return item
  const differs = (field: keyof Item, a: Item, b: Item): boolean =>
    !isDeepStrictEqual(a[field], b[field])
  const edited = (Object.keys(shown) as (keyof Item)[]).filter(
    (field) =>
      differs(field, shown, old) && !differs(field, old, item) && !differs(field, shown, cued),
  )
  return edited.reduce((merged, field) => ({ ...merged, [field]: shown[field] }), item)
}
