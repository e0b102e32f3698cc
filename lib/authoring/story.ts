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

export function scenesOf(show: Located): StoryScene[] {
  return objectsIn(show, 'scenes').map((scene) => {
    const question = objectIn(scene, 'question')
    return { ...scene, question, options: objectsIn(question, 'options') }
  })
}

export function afterCue(before: Layers, { value: cue }: Located): Layers {
  if (cue.type === 'ResetRequest') return new Map()
  if (cue.type !== 'LayerRequest' || !Array.isArray(cue.layers)) return before
  const { layers } = changeStack([...before.values()], cue.layers, cue.flush !== false)
  return new Map(layers.map((layer) => [layer.id, layer]))
}

/** After the cues of a scene or an option. */
export function afterCues(before: Layers, owner: Located): Layers {
  return objectsIn(owner, 'cues').reduce(afterCue, before)
}

/** For each scene, the layers that may be left from any way of getting there. */
export function layersOnArrival(scenes: StoryScene[]): Layers[] {
  const arrivals = scenes.map(() => new Map<string, Layer>())
  // A set visits what is added while it is walked, and an arrival only ever grows.
  const pending = new Set(scenes.entries())

  function lead(layers: Layers, index: number): void {
    const [arrival, scene] = [arrivals[index], scenes[index]]
    const added = [...layers].filter(([id]) => !arrival?.has(id))
    if (!arrival || !scene || added.length === 0) return
    for (const [id, layer] of added) arrival.set(id, layer)
    pending.add([index, scene])
  }

  function indexOf(id: unknown, otherwise: number): number {
    const index = id === undefined ? -1 : scenes.findIndex(({ value }) => value.id === id)
    return index < 0 ? otherwise : index
  }

  for (const [index, scene] of pending) {
    const layers = afterCues(arrivals[index] ?? new Map(), scene)
    const following = indexOf(scene.value.next, index + 1)
    lead(layers, following)
    for (const option of scene.options) {
      lead(afterCues(layers, option), indexOf(option.value.next, following))
    }
  }
  return arrivals
}

/** The layers that a slider in this scene can move. */
export function layersInScene(show: Located, index: number): Layer[] {
  const scenes = scenesOf(show)
  const [scene, arrival] = [scenes[index], layersOnArrival(scenes)[index]]
  return scene && arrival ? [...afterCues(arrival, scene).values()] : []
}
