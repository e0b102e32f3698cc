// The changes that a show can have in its plan by each scene, read leniently like the rest of its story.
import { Change, MAX_CHANGES } from '@/lib/protocol/plan'
import { editChanges } from '@/lib/twin/change-list'
import { builtIdParts } from './references'
import { countEntries, leftOnArrival, MOST_FOLLOWED, scenesOf, type StoryScene } from './story'
import { objectIn, objectsIn, type JsonPath, type Located } from './values'

/** Of a question's changes, only so many are listed. The others are known by their number. */
const MOST_RANKS = 8
/** Where the audience will put a piece is not known, and no check depends on it. */
const ANYWHERE = {
  u: 0,
  v: 0,
  line: [
    [0, 0],
    [1, 1],
  ],
}

export interface PossibleChange {
  id: string
  /** What it may be: one change, or one for each piece of its question. */
  forms: Change[]
  /** The cue or the question that makes it. */
  path: JsonPath
  /** The audience chose it, so a cue's `flush` spares it. */
  isDecided: boolean
  built?: { question: string; rank: number; most: number }
}

export type PossibleChanges = ReadonlyMap<string, PossibleChange>

export const NO_CHANGES: PossibleChanges = new Map()

export function possibleChange(changes: PossibleChanges, id: string): PossibleChange | undefined {
  const parts = builtIdParts(id)
  const first = parts && parts.rank > MOST_RANKS ? changes.get(`${parts.question}-1`) : undefined
  return changes.get(id) ?? (parts && parts.rank <= (first?.built?.most ?? 0) ? first : undefined)
}

/** What an entry of a `PlanRequest` makes of a change, in each form that can take it. */
export function formsAfter(
  entry: unknown,
  known: PossibleChange | undefined,
  id: string,
): Change[] {
  const plans = known?.forms.map((form) => [{ ...form, id }]) ?? [[]]
  return plans.flatMap((plan) => {
    const edit = { flush: false, remove: [], changes: [entry] }
    const { list, outcomes } = editChanges<Change>(plan, edit, {
      schema: Change,
      most: MAX_CHANGES,
    })
    return outcomes[0]?.error ? [] : list
  })
}

/** What is left for a cue's own changes to update. */
export function afterRemovals(
  before: PossibleChanges,
  { value: cue }: Located,
): Map<string, PossibleChange> {
  const changes = new Map(
    [...before].filter(([, { isDecided }]) => cue.flush !== true || isDecided),
  )
  for (const id of Array.isArray(cue.remove) ? cue.remove : []) changes.delete(String(id))
  return changes
}

export function afterPlanCue(before: PossibleChanges, cue: Located): PossibleChanges {
  // Past this size nothing more is followed, and no id is said to be missing.
  if (cue.value.type !== 'PlanRequest' || before.size >= MOST_FOLLOWED) return before
  const changes = afterRemovals(before, cue)
  const isDecided = cue.path.includes('options')
  for (const { value } of objectsIn(cue, 'changes')) {
    const { id } = value
    if (typeof id !== 'string' || changes.size >= MOST_FOLLOWED) continue
    const known = changes.get(id)
    const forms = formsAfter(value, possibleChange(changes, id), id)
    if (forms.length === 0) continue
    changes.set(id, {
      id,
      path: cue.path,
      ...known,
      forms,
      isDecided: isDecided || !!known?.isDecided,
    })
  }
  return changes
}

function afterPlanCues(before: PossibleChanges, owner: Located): PossibleChanges {
  return objectsIn(owner, 'cues').reduce(afterPlanCue, before)
}

function afterBuilding(before: PossibleChanges, { question }: StoryScene): PossibleChanges {
  const { id: name, builds = 1 } = question?.value ?? {}
  const pieces = objectsIn(question, 'pieces')
  if (!question || typeof name !== 'string' || pieces.length === 0) return before
  if (before.size >= MOST_FOLLOWED) return before

  const forms = pieces.flatMap(
    (piece) =>
      Change.safeParse({ ...objectIn(piece, 'change')?.value, ...ANYWHERE, id: name }).data ?? [],
  )
  const most = typeof builds === 'number' ? Math.max(1, builds) : MAX_CHANGES
  const changes = new Map(before)
  for (let rank = 1; rank <= Math.min(most, MOST_RANKS); rank++) {
    const id = `${name}-${rank}`
    const built = { question: name, rank, most }
    changes.set(id, { id, forms, path: question.path, isDecided: true, built })
  }
  return changes
}

/** A show with more changes in its cues than this is run without advice on them. */
const MOST_CHECKED_ENTRIES = 20_000

export function changesOnArrival(scenes: StoryScene[]): PossibleChanges[] | undefined {
  if (countEntries(scenes, 'changes') > MOST_CHECKED_ENTRIES) return undefined
  return leftOnArrival<PossibleChange>(scenes, {
    afterScene: (before, scene) => afterBuilding(afterPlanCues(before, scene), scene),
    afterOption: afterPlanCues,
  })
}

/** Before the scene's own cues, and after them, when its camera and its slider can name them. */
export function changesInScene(
  show: Located,
  index: number,
): Record<'arriving' | 'cued', PossibleChange[]> {
  const scenes = scenesOf(show)
  const [scene, arrival = NO_CHANGES] = [scenes[index], changesOnArrival(scenes)?.[index]]
  const cued = scene ? afterPlanCues(arrival, scene) : arrival
  return { arriving: [...arrival.values()], cued: [...cued.values()] }
}

export const hasHeight = ({ forms }: PossibleChange): boolean =>
  forms.some((form) => 'heightM' in form)
