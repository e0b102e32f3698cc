// Only rasters that every city has, distances in map widths, and the equinox, when the sun sets at
// six at every latitude. The audience and the figures choose the places. So the show suits any city.
import type { DomeFraming } from '@/lib/protocol/camera'
import type { DerivedLayerName } from '@/lib/protocol/city'
import { IMPACT_RASTER_PREFIX, type ImpactName } from '@/lib/protocol/impacts'
import type { SightName } from '@/lib/protocol/look'
import { NO_FLOOD, type Flood } from '@/lib/protocol/plan'

export const COLORS = {
  green: '#5fdba7',
  blue: '#5cc8ff',
  amber: '#ffc46b',
  pink: '#ff8fb1',
  violet: '#c3a6ff',
} as const

export const say = (en: string, sv: string): { en: string; sv: string } => ({ en, sv })

export function image(raster: DerivedLayerName, fields: object = {}): object {
  return { type: 'image', id: raster, raster, emission: 1, ...fields }
}

export function impact(name: ImpactName | `${ImpactName}-change`, fields: object = {}): object {
  return { type: 'image', id: name, raster: IMPACT_RASTER_PREFIX + name, emission: 1, ...fields }
}

export function layers(...stack: object[]): object {
  return { type: 'LayerRequest', flush: true, layers: stack }
}

function sun(hour: number): object {
  return { type: 'LightRequest', month: 3, day: 21, solar_time: hour }
}

type CameraFields = Record<'span' | 'heading' | 'pitch', number> &
  Partial<Record<'u' | 'v' | 'orbit', number>> & { dome: DomeFraming }

/**
 * A dome shows the city only below its horizon, whose altitude is `altitude` and `pitch` together.
 * The nearer the camera, the closer the map's edge comes to that horizon.
 */
export const ON_DOME = {
  /** The skyline is clear of the lobby's large sign, which hangs in the sky. */
  skyline: { scale: 0.15, altitude: 33, pitch: 26 },
  /** Low over the roofs, with the sky still in front of the audience. */
  vista: { scale: 0.14, altitude: 42, pitch: 38 },
  /** The horizon is just past the zenith. */
  slope: { scale: 0.19, altitude: 56, pitch: 56 },
  /** The whole map, from the front rim to behind the zenith. */
  map: { scale: 0.22, altitude: 66, pitch: 80 },
} satisfies Record<string, DomeFraming>

export function camera(view: CameraFields): object {
  return { type: 'CameraRequest', u: 0.46, v: 0.45, orbit: 0, seconds: 8, ...view }
}

/** With north up, as the phones' map has it. */
export const FROM_ABOVE = camera({
  u: 0.5,
  v: 0.55,
  span: 0.95,
  heading: 0,
  pitch: 62,
  dome: ON_DOME.map,
})

/** A journey through one of the city's sights. A city without it keeps the scene's own camera, or sees its plan. */
export function through(sight: SightName, fields: object = {}): object {
  return { at: 'plan', sight, ...fields }
}

export const traffic = (active: boolean): object => ({ type: 'LiveTrafficRequest', active })

interface ScenePicture {
  stack?: object[]
  hour: number
  view: object
  flood?: Partial<Flood>
  before?: boolean
}

/** All of a scene's picture but the plan, so that the presenter can take the scenes in any order. */
export function picture({ stack = [], hour, view, flood, before = false }: ScenePicture): object[] {
  return [
    layers(...stack),
    sun(hour),
    view,
    { type: 'FloodRequest', ...NO_FLOOD, ...flood },
    { type: 'CompareRequest', before },
  ]
}
