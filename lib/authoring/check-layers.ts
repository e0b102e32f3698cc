import { isJsonObject, withoutNulls } from '@/lib/protocol/json'
import { Layer, MAX_LAYERS } from '@/lib/protocol/layer'
import { changeStack } from '@/lib/twin/layer-stack'
import { mistakesOf } from './check-schema'
import { checksFor } from './kinds'
import { didYouMean, flaw, quoted, type Mistake } from './mistake'
import {
  afterCue,
  countEntries,
  layersOnArrival,
  MOST_FOLLOWED,
  NO_LAYERS,
  type Layers,
  type StoryScene,
} from './story'
import { objectsIn, type JsonPath, type Located } from './values'

/** A show with more layers in its cues than this is run without advice on them. */
const MOST_CHECKED_ENTRIES = 100_000

/** None of these is fatal, since a bad layer fails alone when it is cued. */
export function* layerMistakes(scenes: StoryScene[]): Generator<Mistake> {
  const arrivals = countEntries(scenes, 'layers') <= MOST_CHECKED_ENTRIES && layersOnArrival(scenes)
  if (!arrivals) return
  for (const [index, scene] of scenes.entries()) {
    const layers = yield* cueMistakes(scene, arrivals[index] ?? NO_LAYERS)
    for (const option of scene.options) yield* cueMistakes(option, layers)
    yield* questionLayerMistakes(scene, layers)
  }
}

/** Returns the layers that the cues leave. */
function* cueMistakes(owner: Located, before: Layers): Generator<Mistake, Layers> {
  let layers = before
  for (const cue of objectsIn(owner, 'cues')) {
    if (cue.value.type === 'LayerRequest') yield* requestMistakes(cue, layers)
    layers = afterCue(layers, cue)
  }
  return layers
}

function requestMistakes({ value: cue, path }: Located, before: Layers): Mistake[] {
  const entries: unknown[] = Array.isArray(cue.layers) ? cue.layers : []
  const flush = cue.flush !== false
  const { outcomes } = changeStack([...before.values()], entries, flush)
  const seen = new Set<string>()

  return outcomes.flatMap(({ id, error }, index) => {
    const isRepeated = seen.has(id)
    seen.add(id)
    if (!error) return []
    const at = [...path, 'layers', index]
    const entry = entries[index]
    const existing = flush ? undefined : before.get(id)
    if (!flush && !existing && id && isJsonObject(entry) && entry.type === undefined) {
      return missingLayer([...at, 'id'], id, before)
    }
    const whole = withoutNulls(existing && isJsonObject(entry) ? { ...existing, ...entry } : entry)
    const issues = Layer.safeParse(whole).error?.issues
    if (issues) return mistakesOf(issues, whole, at).map(({ path, message }) => flaw(path, message))
    return isRepeated
      ? [flaw([...at, 'id'], `Another layer in this list is also called ${quoted(id)}.`)]
      : [flaw(at, `The city holds at most ${MAX_LAYERS} layers.`)]
  })
}

function questionLayerMistakes({ question }: StoryScene, layers: Layers): Mistake[] {
  const use = question && checksFor(question).layerUse?.(question)
  const id = use?.value.layer
  if (!use || typeof id !== 'string' || id === '' || layers.has(id)) return []
  return missingLayer([...use.path, 'layer'], id, layers)
}

function missingLayer(path: JsonPath, id: string, layers: Layers): Mistake[] {
  if (layers.size >= MOST_FOLLOWED) return []
  return [flaw(path, `This scene has no layer ${quoted(id)}.${didYouMean(id, [...layers.keys()])}`)]
}
