// How a show's scenes hang together, read leniently so that a broken show can be checked too.
import type { Layer } from '@/lib/protocol/layer'
import { changeStack } from '@/lib/twin/layer-stack'
import { objectIn, objectsIn, type Located } from './values'

export interface StoryScene extends Located {
  question: Located | undefined
  options: Located[]
}

/** The layers that may be on the city, by id. */
export type Layers = ReadonlyMap<string, Layer>

export const NO_LAYERS: Layers = new Map()
/** Where many branches meet, only this many layers or changes are followed. It keeps the work linear. */
export const MOST_FOLLOWED = 256
/** A scene is visited again whenever a way back to it brings another layer. */
const MOST_VISITS_AGAIN = 50_000

export function scenesOf(show: Located): StoryScene[] {
  return objectsIn(show, 'scenes').map((scene) => {
    const question = objectIn(scene, 'question')
    return { ...scene, question, options: objectsIn(question, 'options') }
  })
}

export function afterCue(before: Layers, { value: cue }: Located): Layers {
  if (cue.type === 'ResetRequest') return NO_LAYERS
  if (cue.type !== 'LayerRequest' || !Array.isArray(cue.layers)) return before
  const stack = [...before.values()]
  const { layers } = changeStack(stack, cue.layers, cue.flush !== false)
  return layers === stack ? before : new Map(layers.map((layer) => [layer.id, layer]))
}

/** After the cues of a scene or an option. */
function afterCues(before: Layers, owner: Located): Layers {
  return objectsIn(owner, 'cues').reduce(afterCue, before)
}

/** For each scene, the layers that may be left from any way of getting there. */
export function layersOnArrival(scenes: StoryScene[]): Layers[] | undefined {
  return leftOnArrival(scenes, { afterScene: afterCues, afterOption: afterCues })
}

/** How a scene, and then the option that wins in it, change what is on the city. */
interface StorySteps<Left> {
  afterScene: (before: Left, scene: StoryScene) => Left
  afterOption: (before: Left, option: Located) => Left
}

/**
 * For each scene, what may be left by id from any way of getting there. Nothing if the ways are too
 * tangled to follow.
 */
export function leftOnArrival<Item>(
  scenes: StoryScene[],
  { afterScene, afterOption }: StorySteps<ReadonlyMap<string, Item>>,
): ReadonlyMap<string, Item>[] | undefined {
  const nothing: ReadonlyMap<string, Item> = new Map()
  const arrivals = scenes.map(() => nothing)
  const places = new Map(scenes.map(({ value }, index) => [value.id, index] as const).reverse())
  // A set visits what is added while it is walked, and an arrival only ever grows.
  const pending = new Set(scenes.keys())

  function lead(left: ReadonlyMap<string, Item>, index: number): void {
    const arrival = arrivals[index]
    if (!arrival || arrival === left || arrival.size >= MOST_FOLLOWED) return
    const added = [...left].filter(([id]) => !arrival.has(id))
    if (added.length === 0) return
    // Scenes that change nothing share one map.
    arrivals[index] = arrival.size === 0 ? left : new Map([...arrival, ...added])
    pending.add(index)
  }

  const indexOf = (id: unknown, otherwise: number): number =>
    id === undefined ? otherwise : (places.get(id) ?? otherwise)

  let visitsLeft = scenes.length + MOST_VISITS_AGAIN
  for (const index of pending) {
    if (visitsLeft-- === 0) return undefined
    pending.delete(index)
    const scene = scenes[index]
    if (!scene) continue
    const left = afterScene(arrivals[index] ?? nothing, scene)
    const following = indexOf(scene.value.next, index + 1)
    lead(left, following)
    for (const option of scene.options) {
      lead(afterOption(left, option), indexOf(option.value.next, following))
    }
  }
  return arrivals
}

/** How many `layers` or `changes` all the cues of a show list. */
export function countEntries(scenes: StoryScene[], list: 'layers' | 'changes'): number {
  return scenes
    .flatMap((scene) => [scene, ...scene.options])
    .flatMap((owner) => objectsIn(owner, 'cues'))
    .reduce(
      (sum, { value: { [list]: entries } }) => sum + (Array.isArray(entries) ? entries.length : 0),
      0,
    )
}

/** The layers that a slider in this scene can move. */
export function layersInScene(show: Located, index: number): Layer[] {
  const scenes = scenesOf(show)
  const [scene, arrival] = [scenes[index], layersOnArrival(scenes)?.[index]]
  return scene && arrival ? [...afterCues(arrival, scene).values()] : []
}
