import type { CityModel, WayKind } from '@/lib/city/model/city-model'
import { blur } from '@/lib/city/raster/filters'
import { Grid } from '@/lib/city/raster/grid'
import { colorize } from '@/lib/city/raster/picture'
import { Ramp } from '@/lib/city/raster/ramp'
import { boxAround, BoxIndex } from '@/lib/geometry/box'
import { evenStations } from '@/lib/geometry/line'
import { clamp, hashPlace, mix, smoothstep } from '@/lib/geometry/numbers'
import { moved, quarterTurn, type PlanePoint } from '@/lib/geometry/point'
import { LAMP_SPACING_M } from '@/lib/protocol/street-map'
import { buildingMask, maskOf, type PaintedLayer } from './painted-layer'

const WIDTH = 2048
const GLOW_WIDTH = 1024
const POOL_M = 3.2

const RAMP = new Ramp(['#b8480f', '#f08a24', '#ffc560', '#fff4d2'])

/** How brightly a way is lit, if it is. */
const BRIGHTNESS: Record<WayKind, number> = {
  motorway: 1,
  primary: 1,
  secondary: 0.8,
  tertiary: 0.65,
  street: 0.42,
  pedestrian: 0.55,
  service: 0.25,
  path: 0.25,
  sidewalk: 0.15,
  crossing: 0,
  rail: 0,
  tram: 0,
}

interface Lamp {
  at: PlanePoint
  brightness: number
}

export function paintLights(city: CityModel): PaintedLayer {
  const light = ambientGlow(city).enlarged(WIDTH)
  for (const lamp of listLamps(city)) addPool(light, lamp)

  // Street light does not reach the roofs that this layer also falls on.
  const roofs = buildingMask(city, WIDTH)
  const exposure = light.map((amount, cell) => 1 - Math.exp(-amount * (1 - 0.8 * roofs.get(cell))))
  return {
    picture: colorize(
      exposure,
      RAMP,
      exposure.map((share) => smoothstep(-0.15, 0.75, share) * smoothstep(0, 0.06, share)),
    ),
    legend: {
      title: { en: 'Night lights', sv: 'Nattens ljus' },
      kind: 'ramp',
      stops: RAMP.stops([{ en: 'Dim', sv: 'Svagt' }, '', '', { en: 'Bright', sv: 'Starkt' }]),
      note: {
        en: 'Drawn from lamps, streets and buildings, not measured.',
        sv: 'Ritat efter lampor, gator och hus, inte uppmätt.',
      },
    },
  }
}

/** The mapped lamps, and a row along each lit way where none are mapped. */
function listLamps({ lamps, ways }: CityModel): Lamp[] {
  const mapped = new BoxIndex(lamps, (at) => boxAround([at], LAMP_SPACING_M * 0.6))
  const assumed = ways
    .filter((way) => way.isLit)
    .flatMap(({ line, width, kind }) =>
      evenStations(line, LAMP_SPACING_M).map(({ point, forward, length }, index) => ({
        at: moved(point, quarterTurn(forward), width * (index % 2 === 0 ? 0.3 : -0.3)),
        brightness: BRIGHTNESS[kind] * Math.min(1, length / LAMP_SPACING_M),
      })),
    )
    .filter(({ at }) => mapped.near([at]).length === 0)
  return [...lamps.map((at) => ({ at, brightness: 0.7 })), ...assumed]
}

function addPool(light: Grid, { at, brightness }: Lamp): void {
  const radius = Math.max(1, POOL_M / light.cellM)
  const peak = 3 * brightness * mix(0.75, 1.25, hashPlace(at)) * (POOL_M / light.cellM / radius)
  const x = at[0] / light.cellM + light.width / 2 - 0.5
  const y = at[1] / light.cellM + light.height / 2 - 0.5
  const reach = radius * 5
  for (
    let row = Math.max(0, Math.ceil(y - reach));
    row < Math.min(light.height, y + reach);
    row++
  ) {
    const end = Math.min(light.width, x + reach)
    for (let column = Math.max(0, Math.ceil(x - reach)); column < end; column++) {
      const spread = 1 + ((column - x) ** 2 + (row - y) ** 2) / radius ** 2
      light.add(row * light.width + column, peak / spread ** 2)
    }
  }
}

/** The haze over lit streets, and what spills from windows. */
function ambientGlow(city: CityModel): Grid {
  const shade = (strength: number): string => `rgba(0,0,0,${strength.toFixed(3)})`
  const sources = maskOf(city, GLOW_WIDTH, (sheet) => {
    for (const { line, width, kind, isLit } of city.ways) {
      if (isLit) sheet.stroke(line, { color: shade(BRIGHTNESS[kind] * 0.8), width, cap: 'butt' })
    }
    for (const { outline, solids } of city.buildings) {
      const height = Math.max(0, ...solids.map((solid) => (solid.hasWindows ? solid.eaves : 0)))
      if (height > 0)
        sheet.outline(outline, {
          color: shade(clamp(height / 120, 0.12, 0.5)),
          width: sheet.pixelM,
        })
    }
  })
  const haze = blur(sources, 22)
  return blur(sources, 3).map((near, cell) => near * 0.36 + haze.get(cell) * 0.5)
}
