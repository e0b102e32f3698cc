import { isForDome } from '@/lib/protocol/cue'
import type { Layer } from '@/lib/protocol/layer'
import { DIRECTOR_ID_PREFIX } from '@/lib/protocol/show-state'
import type { ChoiceBox } from '@/lib/show/kinds/choice'
import { applyRequests, type TwinState } from '@/lib/twin/state'
import { isDirectors } from './overlay'

/** Finer changes cannot be seen, and need not be sent. */
const STEPS = 100

/** The layers that each option would bring to the city, as strong as its share of the votes. */
export function fadingLayers(box: ChoiceBox, twin: TwinState): Layer[] {
  const scene = { ...twin, layers: twin.layers.filter((layer) => !isDirectors(layer)) }
  return box.question.options.flatMap(({ id, cues }, at) =>
    applyRequests(scene, cues.filter(isForDome))
      .layers.filter((layer) => !scene.layers.includes(layer))
      .map((layer) => ({
        ...layer,
        id: `${DIRECTOR_ID_PREFIX}fade-${at}-${layer.id}`,
        opacity: Math.round(layer.opacity * box.shareOf(id) * STEPS) / STEPS,
      })),
  )
}
