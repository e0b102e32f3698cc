// Only rasters that every city has, distances in map widths, and the equinox, when the sun sets at
// six at every latitude. So the show suits any city.
import type { DerivedLayerName } from '@/lib/protocol/city'

export const COLORS = {
  green: '#5fdba7',
  blue: '#5cc8ff',
  amber: '#ffc46b',
  pink: '#ff8fb1',
} as const

export const say = (en: string, sv: string): { en: string; sv: string } => ({ en, sv })

export function image(raster: DerivedLayerName, fields: object = {}): object {
  return { type: 'image', id: raster, raster, emission: 1, ...fields }
}

export const RIVER = {
  type: 'flow',
  id: 'river',
  raster: 'flow',
  flow: { texture: 'ripples', scale: 140, speed: 0.12 },
  emission: 1,
}

export function layers(...stack: object[]): object {
  return { type: 'LayerRequest', flush: true, layers: stack }
}

export function sun(hour: number): object {
  return { type: 'LightRequest', month: 3, day: 21, solar_time: hour }
}

type CameraFields = Record<'span' | 'heading' | 'pitch', number> &
  Partial<Record<'u' | 'v' | 'orbit', number>>

export function camera(view: CameraFields): object {
  return { type: 'CameraRequest', u: 0.46, v: 0.45, orbit: 0, seconds: 6, ...view }
}

/** With north up, as the phones' map has it. */
export const FROM_ABOVE = camera({ u: 0.5, v: 0.52, span: 0.95, heading: 0, pitch: 62 })
