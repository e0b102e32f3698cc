import Flatbush from 'flatbush'
import { boxOfFrame, metresPerDegree, projection, type MapFrame } from '@/lib/city/model/map-frame'
import { flatten, positionsIn } from '@/lib/city/model/shapes'
import { parseNumber } from '@/lib/city/read/tables/values'
import type { CityFeature } from '@/lib/city/source'
import { describeBox, plainName } from '@/lib/city/wording'
import { boxAround, boxesMeet, cornersOf } from '@/lib/geometry/box'
import { at } from '@/lib/geometry/lists'
import { clamp, quantile, sum } from '@/lib/geometry/numbers'
import { distance, type PlanePoint } from '@/lib/geometry/point'
import { UserError } from '@/lib/protocol/problem'
import {
  isDensity,
  onMap,
  squareKm,
  type PopulationGrid,
  type PopulationOrder,
} from './population-grid'

const POINT_CELL_M = { least: 10, most: 1000 }
const PEOPLE =
  'pop(ulation|ulacao|olazione)?|pob(lacion)?|residents?|inhabitants|people|persons|personen|einwohner(zahl)?|ewz?|' +
  'bef(olkning)?|(aantal )?inwoners|asukkaita|vaesto|habitant(e?s)|ind|ludnosc|bbtot|tot p|p1 001n'
/** Names for the count of all residents, with the surest first. */
const COUNT_NAMES = [
  new RegExp(`^(tot(al)? ?)?(${PEOPLE})( ?(tot(al|alt)?|count|sum))?( ?\\d{2,4})?$`),
  /^(tot(al|alt)?|t|obs value)( ?\d{4})?$/,
]
const NOT_A_COUNT = /(^| )([a-z]?id|objectid|index|code|year|x|y|area|length|leng)( |$)/

/** Whether a field is named as a count of all residents. */
export function countsResidents([first]: readonly CityFeature[]): boolean {
  return Object.keys(first?.properties ?? {}).some((key) => at(COUNT_NAMES, 0).test(plainName(key)))
}

/** Areas or points, each with a count of its residents. */
export function gridOfFeatures(
  name: string,
  features: CityFeature[],
  order: PopulationOrder,
): PopulationGrid {
  const { frame, report } = order
  const map = boxOfFrame(frame, POINT_CELL_M.most)
  const near = features.filter(({ geometry }) => boxesMeet(boxAround(positionsIn(geometry)), map))
  if (near.length === 0) {
    const extent = boxAround(features.flatMap(({ geometry }) => positionsIn(geometry)))
    const where =
      features.length > 0 ? `It lies ${describeBox(extent)}, and the map` : 'The map lies'
    return {
      name,
      cells: [],
      miss: `${name} is not on the map. ${where} ${describeBox(boxOfFrame(frame))}.`,
    }
  }
  const field = countField(name, near, order)
  const squareAround = pointCells(
    near.flatMap(({ geometry }) => flatten(geometry).points as PlanePoint[]),
    frame,
  )
  const cells = near.flatMap(({ geometry, properties }) => {
    const { points, polygons } = flatten(geometry)
    const outlines = [
      ...polygons.flatMap((rings) =>
        rings.slice(0, 1).map((ring) => ring.slice(1).map(([x = 0, y = 0]): PlanePoint => [x, y])),
      ),
      ...(points as PlanePoint[]).map(squareAround),
    ]
    const areas = outlines.map((outline) => squareKm(outline, frame))
    const perKm2 = countIn(properties?.[field]) / (isDensity(field) ? 1 : sum(areas))
    const shares = outlines.map((outline, index) => ({
      outline,
      residents: perKm2 * at(areas, index),
    }))
    // Offices write −1 and the like for counts that are too small to publish.
    return shares.filter(({ residents }) => residents > 0)
  })
  if (isDensity(field))
    report.warnings.push(`Guessed that "${field}" in ${name} is residents per km².`)
  return { name: `${name} ("${field}")`, cells: onMap(cells, frame) }
}

/** Three digits after a mark are thousands, since people come whole. */
function countIn(value: unknown): number {
  const text = typeof value === 'string' ? value.trim() : undefined
  if (text && /^[1-9]\d{0,2}([.,]\d{3})+$/.test(text)) return Number(text.replace(/\D/g, ''))
  return parseNumber(value, text?.includes(',') && !text.includes('.') ? ',' : '.')
}

function numberFields(features: CityFeature[]): string[] {
  const names = new Set(features.flatMap(({ properties }) => Object.keys(properties ?? {})))
  return [...names].filter((name) =>
    features.some(({ properties }) => countIn(properties?.[name]) >= 0),
  )
}

export function countFields(features: CityFeature[], wanted: string | undefined): string[] {
  const fields = numberFields(features)
  if (wanted) return fields.filter((name) => plainName(name) === plainName(wanted))
  const matches = COUNT_NAMES.map((pattern) =>
    fields.filter((name) => pattern.test(plainName(name))),
  )
  return matches.find((names) => names.length > 0) ?? []
}

function countField(
  name: string,
  features: CityFeature[],
  { field, report }: PopulationOrder,
): string {
  const named = countFields(features, field)
  const choices = numberFields(features)
  const others = choices.filter((each) => !NOT_A_COUNT.test(plainName(each)))
  // Of several years, the latest.
  const found = named.sort().at(-1) ?? (!field && others.length === 1 ? others[0] : undefined)
  if (found === undefined) {
    throw new UserError(
      `--population: ${name} has no field ${field ? `named "${field}"` : 'that plainly counts its residents'}. ` +
        `Name one with --population-field. Those with numbers are: ${choices.slice(0, 40).join(', ') || 'none'}.`,
      { needs: 'populationField', choices },
    )
  }
  if (named.length !== 1)
    report.warnings.push(
      `Guessed that "${found}" in ${name} counts the residents. Name another with --population-field.`,
    )
  return found
}

/** A point stands for a square that is as wide as the points usually lie apart. */
function pointCells(points: PlanePoint[], frame: MapFrame): (point: PlanePoint) => PlanePoint[] {
  const places = points.map(projection(frame))
  const index = new Flatbush(Math.max(1, places.length))
  for (const [x, z] of places.length > 0 ? places : [[0, 0] as const]) index.add(x, z)
  index.finish()
  const gaps = places.map((place) =>
    distance(place, places[index.neighbors(...place, 2).at(-1) ?? 0] ?? place),
  )
  const halfM = clamp(quantile(gaps, 0.25), POINT_CELL_M.least, POINT_CELL_M.most) / 2
  const [east, north] = metresPerDegree(frame.latitude)
  return ([x, y]) =>
    cornersOf({
      minX: x - halfM / east,
      minZ: y - halfM / north,
      maxX: x + halfM / east,
      maxZ: y + halfM / north,
    })
}
