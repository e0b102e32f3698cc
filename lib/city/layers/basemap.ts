import type { AreaKind, CityModel, RoadKind, Way, WayKind } from '@/lib/city/model/city-model'
import { fullWidth, isRoad } from '@/lib/city/model/ways'
import { MapCanvas } from '@/lib/city/raster/map-canvas'
import { colorize } from '@/lib/city/raster/picture'
import { Ramp } from '@/lib/city/raster/ramp'
import { offsetLine } from '@/lib/geometry/line'
import {
  drawCrossings,
  drawFootprints,
  pierPolygons,
  waterPolygons,
  type PaintedLayer,
} from './painted-layer'
import { toneForDome } from './photo'
import { offshore } from './water'

const WIDTH = 4096

const LAND = '#272d36'
const PAVEMENT = '#3d444f'
const FOOTPRINT = '#1f242b'
const QUAY = '#56626f'
const TREE_SHADE = '#1f382c'
const PATH = '#56605c'
const BALLAST = '#2e3035'
const RAIL = '#70747c'
const LANE_MARK = '#8a919b'
const WATER = new Ramp(['#1b4666', '#143655', '#0e2743', '#0b1e37'])

const AREAS: Record<AreaKind, string> = {
  park: '#284133',
  grass: '#2c4636',
  garden: '#2e4b39',
  wood: '#20382c',
  pitch: '#33533f',
  farmland: '#303a31',
  sand: '#55513f',
  residential: '#2b3038',
  commercial: '#2e313d',
  industrial: '#303034',
  civic: '#33333a',
  railway: '#2a2b30',
  parking: '#333942',
  plaza: '#444953',
  roadway: '#4c5563',
  pier: '#4b525c',
}

/** In the order in which they are drawn. */
const ROADS: [RoadKind, string][] = [
  ['service', '#3b424d'],
  ['street', '#4c5563'],
  ['tertiary', '#555f6e'],
  ['secondary', '#5d6777'],
  ['primary', '#68717f'],
  ['motorway', '#727882'],
]

export function paintBasemap(city: CityModel): PaintedLayer {
  const sheet = new MapCanvas(city.frame, WIDTH)
  sheet.cover(LAND)
  drawAreas(sheet, city)
  drawWater(sheet, city)
  sheet.fill(pierPolygons(city), AREAS.pier)
  drawFootprints(sheet, city, FOOTPRINT)
  drawCrossings(sheet, city.decks, PAVEMENT)
  drawWays(sheet, city.ways)

  const title = { en: 'The city', sv: 'Staden' }
  if (city.photo) {
    sheet.paste(toneForDome(city.photo))
    const note = { en: 'Seen from the air.', sv: 'Sedd från luften.' }
    return { picture: sheet.toPicture(), legend: { title, kind: 'swatches', stops: [], note } }
  }
  return {
    picture: sheet.toPicture(),
    legend: {
      title,
      kind: 'swatches',
      stops: [
        { color: '#5d6777', label: { en: 'Streets', sv: 'Gator' } },
        { color: AREAS.park, label: { en: 'Parks', sv: 'Parker' } },
        { color: '#143655', label: { en: 'Water', sv: 'Vatten' } },
      ],
    },
  }
}

function drawAreas(sheet: MapCanvas, { areas, trees }: CityModel): void {
  for (const { kind, polygon } of areas) {
    sheet.fill([polygon], AREAS[kind])
    if (kind === 'pitch') sheet.outline([polygon], { color: PATH, width: 0.6 })
  }
  for (const { at, radius } of trees) sheet.dot(at, radius * 0.8, TREE_SHADE)
}

function drawWater(sheet: MapCanvas, city: CityModel): void {
  if (city.waters.length === 0) return
  const polygons = waterPolygons(city)
  // The water hides the inner half of this line, and all of it where two waters meet.
  sheet.outline(polygons, { color: QUAY, width: 2 })
  const depth = offshore(city)
  sheet.paste(
    colorize(
      depth,
      WATER,
      depth.map(() => 1),
    ),
    polygons,
  )
}

function drawWays(sheet: MapCanvas, ways: readonly Way[]): void {
  const ofKind = (...kinds: WayKind[]): Way[] => ways.filter((way) => kinds.includes(way.kind))
  const draw = (some: Way[], color: string, widthOf = (way: Way): number => way.width): void => {
    for (const way of some) sheet.stroke(way.line, { color, width: widthOf(way) })
  }

  draw(ofKind('path'), PATH, (way) => (way.isBridge ? way.width : way.width * 0.8))
  draw(ofKind('rail'), BALLAST)
  draw(
    ways.filter((way) => isRoad(way.kind) || way.kind === 'sidewalk'),
    PAVEMENT,
    fullWidth,
  )
  draw(ofKind('pedestrian'), AREAS.plaza)
  for (const [kind, color] of ROADS) draw(ofKind(kind), color)

  for (const { line, width, traffic } of ofKind('motorway', 'primary', 'secondary')) {
    const lanes = Math.round(traffic?.lanes ?? 1)
    for (let lane = 1; lane < lanes; lane++) {
      const divider = offsetLine(line, width * (lane / lanes - 0.5))
      sheet.stroke(divider, { color: LANE_MARK, width: 0.25, cap: 'butt', dash: [4, 6] })
    }
  }
  for (const { line } of ofKind('rail', 'tram')) {
    for (const side of [-0.75, 0.75])
      sheet.stroke(offsetLine(line, side), { color: RAIL, width: 0.4 })
  }
}
