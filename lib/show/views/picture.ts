import type { ShowPicture } from '@/lib/protocol/show-state'
import { palettePng } from '@/lib/show/effects/png'
import type { TwinState } from '@/lib/twin/state'

/** The picture is sent again on every change, so it cannot carry much. A heat map fits. */
const LONGEST_BASE64 = 32 * 1024
const BLANK = palettePng(1, new Uint8Array(1), [[0, 0, 0, 0]]).toString('base64')

export function pictureView({ layers, markers, light, camera, traffic }: TwinState): ShowPicture {
  const blanked = layers
    .filter((layer) => layer.type === 'base64' && layer.base64.length > LONGEST_BASE64)
    .map(({ id }) => id)
  return {
    type: 'ShowPicture',
    layers: layers.map((layer) =>
      blanked.includes(layer.id) ? { ...layer, base64: BLANK } : layer,
    ),
    blanked,
    markers: [...markers],
    light,
    camera,
    traffic,
  }
}
