// What the player hands to the drawing.
import type { MediaForm, ShownMedia } from '@/lib/protocol/media-cue'
import type { OpenedMedia } from './media-file'
import type { SlideWish } from './slide-place'

/** A file as it is to be drawn in this frame. */
export interface MediaLayer {
  file: OpenedMedia
  media: ShownMedia
  form: MediaForm
  /** Its share of the picture. What all the layers leave is the city's. */
  weight: number
}

export function slideWishOf({ file, media }: Pick<MediaLayer, 'file' | 'media'>): SlideWish {
  const { heading, altitude, size } = media
  return { aspect: file.width / file.height, heading, altitude, size }
}

/** Whether a layer at its full weight leaves nothing of the city to be seen. */
export function isOpaque({ file: { coverage }, form }: MediaLayer): boolean {
  return form === 'master' ? coverage !== 'partial' : form === 'sphere' && coverage === 'whole'
}

export function hidesCity(layers: readonly MediaLayer[]): boolean {
  return layers.filter(isOpaque).reduce((sum, { weight }) => sum + weight, 0) > 0.999
}
