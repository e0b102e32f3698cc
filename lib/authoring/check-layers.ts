import { isJsonObject, withoutNulls } from '@/lib/protocol/json'
import { Layer, MAX_LAYERS } from '@/lib/protocol/layer'
import { changeStack } from '@/lib/twin/layer-stack'
import { didYouMean, flaw, quoted, type Mistake } from './mistake'
import { mistakesOf } from './plain-words'
import { afterCue, afterCues, layersOnArrival, type Layers, type StoryScene } from './story'
import { objectIn, objectsIn, type Located, type Path } from './values'

/** None of these is fatal, since a bad layer fails alone when it is cued. */
export function layerMistakes(scenes: StoryScene[]): Mistake[] {
  const arrivals = layersOnArrival(scenes)
  return scenes.flatMap((scene, index) => {
    const arrival = arrivals[index] ?? new Map<string, Layer>()
    const layers = afterCues(arrival, scene)
    return [
      ...cueMistakes(scene, arrival),
      ...scene.options.flatMap((option) => cueMistakes(option, layers)),
      ...driveMistakes(scene, layers),
    ]
  })
}

function cueMistakes(owner: Located, before: Layers): Mistake[] {
  let layers = before
  return objectsIn(owner, 'cues').flatMap((cue) => {
    const mistakes = cue.value.type === 'LayerRequest' ? requestMistakes(cue, layers) : []
    layers = afterCue(layers, cue)
    return mistakes
  })
}

function requestMistakes({ value: cue, path }: Located, before: Layers): Mistake[] {
  const entries: unknown[] = Array.isArray(cue.layers) ? cue.layers : []
  const flush = cue.flush !== false
  const { outcomes } = changeStack([...before.values()], entries, flush)

  return outcomes.flatMap(({ id, error }, index) => {
    if (!error) return []
    const at = [...path, 'layers', index]
    const entry = entries[index]
    const existing = flush ? undefined : before.get(id)
    if (!flush && !existing && id && isJsonObject(entry) && entry.type === undefined) {
      return [missingLayer([...at, 'id'], id, before)]
    }
    const whole = withoutNulls(existing && isJsonObject(entry) ? { ...existing, ...entry } : entry)
    const issues = Layer.safeParse(whole).error?.issues
    if (issues) return mistakesOf(issues, whole, at).map(({ path, message }) => flaw(path, message))
    const isRepeated = outcomes.findIndex((outcome) => outcome.id === id) < index
    return isRepeated
      ? [flaw([...at, 'id'], `Another layer in this list is also called ${quoted(id)}.`)]
      : [flaw(at, `The city holds at most ${MAX_LAYERS} layers.`)]
  })
}

function driveMistakes({ question }: StoryScene, layers: Layers): Mistake[] {
  const drives = question?.value.kind === 'scale' ? objectIn(question, 'drives') : undefined
  const id = drives?.value.layer
  if (!drives || typeof id !== 'string' || id === '' || layers.has(id)) return []
  return [missingLayer([...drives.path, 'layer'], id, layers)]
}

function missingLayer(path: Path, id: string, layers: Layers): Mistake {
  return flaw(path, `This scene has no layer ${quoted(id)}.${didYouMean(id, [...layers.keys()])}`)
}
