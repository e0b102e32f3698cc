// None of these mistakes is fatal: a bad change fails alone, and a look or a slider with no target does nothing.
import { isJsonObject, withoutNulls, type JsonObject } from '@/lib/protocol/json'
import { Change } from '@/lib/protocol/plan'
import { mistakesOf } from './check-schema'
import { ChangeEntry } from './map-objects'
import { didYouMean, flaw, quoted, type Mistake } from './mistake'
import { MOST_FOLLOWED, type StoryScene } from './story'
import {
  afterPlanCue,
  afterRemovals,
  changesOnArrival,
  formsAfter,
  hasHeight,
  NO_CHANGES,
  possibleChange,
  type PossibleChanges,
} from './story-changes'
import { objectIn, objectsIn, type JsonPath, type Located } from './values'

const PROPOSAL_FIELDS = ['strength', 'color']

export function* planMistakes(scenes: StoryScene[]): Generator<Mistake> {
  const arrivals = changesOnArrival(scenes)
  if (!arrivals) return
  const questions = new Map(
    scenes.flatMap(({ question }) => (question ? [[question.value.id, question]] : [])),
  )
  for (const [index, scene] of scenes.entries()) {
    const changes = yield* planCueMistakes(scene, arrivals[index] ?? NO_CHANGES)
    for (const option of scene.options) yield* planCueMistakes(option, changes)
    yield* lookMistakes(scene, changes, questions)
    yield* driveMistakes(scene, changes)
  }
}

/** Returns the changes that the cues leave. */
function* planCueMistakes(
  owner: Located,
  before: PossibleChanges,
): Generator<Mistake, PossibleChanges> {
  let changes = before
  for (const cue of objectsIn(owner, 'cues')) {
    const { type, remove } = cue.value
    if (type === 'PlanRequest') {
      for (const [at, id] of (Array.isArray(remove) ? remove : []).entries()) {
        yield* missingChange([...cue.path, 'remove', at], id, changes)
      }
      yield* entryMistakes(cue, afterRemovals(changes, cue))
    }
    // Proposals are not followed through the story, so only a new one can be judged.
    if (type === 'ProposalRequest') yield* entryMistakes(cue, undefined)
    changes = afterPlanCue(changes, cue)
  }
  return changes
}

function* entryMistakes(cue: Located, changes: PossibleChanges | undefined): Generator<Mistake> {
  const entries: unknown[] = Array.isArray(cue.value.changes) ? cue.value.changes : []
  const seen = new Set<string>()
  for (const [at, entry] of entries.entries()) {
    const path = [...cue.path, 'changes', at]
    const fields = withoutNulls(entry)
    const id = isJsonObject(fields) && typeof fields.id === 'string' ? fields.id : ''
    const known = changes && possibleChange(changes, id)
    if (id && seen.has(id)) {
      yield flaw([...path, 'id'], `Another change in this list also has the id ${quoted(id)}.`)
    } else if (id && !known && isJsonObject(fields) && fields.kind === undefined) {
      if (changes) yield* missingChange([...path, 'id'], id, changes)
    } else {
      yield* formMistakes(path, fields, formsAfter(entry, known, id), known?.forms[0])
    }
    seen.add(id)
  }
}

function formMistakes(path: JsonPath, entry: unknown, forms: Change[], old?: Change): Mistake[] {
  const fields: JsonObject = isJsonObject(entry) ? entry : {}
  const [form] = forms
  if (!form) {
    const whole = old ? { ...old, ...fields } : entry
    const issues = Change.safeParse(whole).error?.issues ?? []
    return mistakesOf(issues, whole, path).map(({ path, message }) => flaw(path, message))
  }
  return Object.keys(fields)
    .filter((key) => Object.hasOwn(ChangeEntry.shape, key) && !PROPOSAL_FIELDS.includes(key))
    .filter((key) => !forms.some((each) => key in each))
    .map((key) =>
      flaw([...path, key], `A ${quoted(form.kind)} has no ${quoted(key)}, so this is ignored.`),
    )
}

function lookMistakes(
  scene: StoryScene,
  changes: PossibleChanges,
  questions: ReadonlyMap<unknown, Located>,
): Mistake[] {
  const look = objectIn(scene, 'look')
  if (look?.value.at === 'change')
    return missingChange([...look.path, 'change'], look.value.change, changes)
  const id = look?.value.question
  if (look?.value.at !== 'built' || typeof id !== 'string') return []

  const path = [...look.path, 'question']
  const question = questions.get(id)
  if (!question) {
    return [
      flaw(
        path,
        `There is no question ${quoted(id)}.${didYouMean(id, [...questions.keys()].slice(0, MOST_FOLLOWED))}`,
      ),
    ]
  }
  if (!('pieces' in question.value)) return [flaw(path, `${quoted(id)} is not a build question.`)]
  const hasBuilt = [...changes.values()].some(({ built }) => built?.question === id)
  if (hasBuilt || changes.size >= MOST_FOLLOWED) return []
  return [flaw(path, `${quoted(id)} has built nothing by the start of this scene.`)]
}

function driveMistakes({ question }: StoryScene, changes: PossibleChanges): Mistake[] {
  const drive = question && objectIn(question, 'drives')
  const id = drive?.value.change
  if (drive?.value.target !== 'height' || typeof id !== 'string') return []
  const path = [...drive.path, 'change']
  const change = possibleChange(changes, id)
  if (!change) return missingChange(path, id, changes)
  return hasHeight(change)
    ? []
    : [flaw(path, `${quoted(id)} has no height. Only a building, a raise and a wall do.`)]
}

function missingChange(path: JsonPath, id: unknown, changes: PossibleChanges): Mistake[] {
  if (typeof id !== 'string' || id === '' || changes.size >= MOST_FOLLOWED) return []
  if (possibleChange(changes, id)) return []
  const guess = didYouMean(id, [...changes.keys()])
  return [flaw(path, `The plan has no change ${quoted(id)} by then.${guess}`)]
}
