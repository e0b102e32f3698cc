import type { CityModel } from '@/lib/city/model/city-model'
import type { DerivedLayerName } from '@/lib/protocol/city'
import { paintBasemap } from './basemap'
import { paintFlow } from './flow'
import { paintHeights } from './heights'
import { paintLights } from './lights'
import { paintNoise } from './noise'
import type { PaintedLayer } from './painted-layer'
import { paintParks } from './parks'
import { paintTransit } from './transit'
import { paintWater } from './water'

export const LAYER_PAINTERS: Record<DerivedLayerName, (city: CityModel) => PaintedLayer> = {
  basemap: paintBasemap,
  parks: paintParks,
  water: paintWater,
  flow: paintFlow,
  heights: paintHeights,
  lights: paintLights,
  transit: paintTransit,
  noise: paintNoise,
}
