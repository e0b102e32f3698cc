import type { ShowPicture } from '@/lib/protocol/show-state'
import { BLANK_PICTURE, LONGEST_INLINE } from '@/lib/show/large-pictures'
import type { TwinState } from '@/lib/twin/state'

export function pictureView({ layers, markers, light, camera, traffic }: TwinState): ShowPicture {
  const blanked = layers
    .filter((layer) => layer.type === 'base64' && layer.base64.length > LONGEST_INLINE)
    .map(({ id }) => id)
  return {
    type: 'ShowPicture',
    layers: layers.map((layer) =>
      blanked.includes(layer.id) ? { ...layer, base64: BLANK_PICTURE } : layer,
    ),
    blanked,
    markers: [...markers],
    light,
    camera,
    traffic,
  }
}
