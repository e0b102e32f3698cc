import type { Geometry, Position } from 'geojson'
import { lookUp } from '@/lib/city/model/tags'
import type { CityFeature } from '@/lib/city/source'
import { addTo } from '@/lib/geometry/lists'
import { highest } from '@/lib/geometry/numbers'
import { positionOf } from './simple-features'

/** An XML element, named without its prefix. */
export interface KmlElement {
  name: string
  attributes: Record<string, string>
  text: string
  children: KmlElement[]
}

const LONGEST_DESCRIPTION = 65_536
const ENTITIES: Record<string, string> = {
  amp: '&',
  lt: '<',
  gt: '>',
  quot: '"',
  apos: "'",
  nbsp: ' ',
}

function all(element: KmlElement, ...names: string[]): KmlElement[] {
  return element.children.flatMap((child) =>
    names.includes(child.name) ? [child] : all(child, ...names),
  )
}

function textOf({ children }: KmlElement, name: string): string {
  return children.find((child) => child.name === name)?.text.trim() ?? ''
}

/** A placemark is one feature, or one for each height that its polygons are extruded to. */
export function featuresOf(placemark: KmlElement): CityFeature[] {
  const properties = propertiesOf(placemark)
  const byHeight = new Map<string, Geometry[]>()
  for (const shape of all(placemark, 'Point', 'LineString', 'LinearRing', 'Polygon', 'Track')) {
    const mode = textOf(shape, 'altitudeMode')
    const isRaised = /^(absolute|relative)/.test(mode)
    const isExtruded =
      isRaised && shape.name === 'Polygon' && /^(1|true)$/.test(textOf(shape, 'extrude'))
    const top = isExtruded ? highest(positionsOf(shape).map(([, , z = 0]) => z)) : 0
    const key = top > 0 ? `${mode === 'absolute' ? 'roof_elevation' : 'height'} ${top}` : ''
    addTo(byHeight, key, geometryOf(shape, isRaised && !isExtruded))
  }
  if (byHeight.size === 0) return [{ type: 'Feature', geometry: null, properties }]

  return Array.from(byHeight, ([key, geometries]): CityFeature => {
    const [field, top] = key.split(' ')
    const [only, second] = geometries
    // An extrusion is in metres whatever the attributes are in.
    const own = field ? { [field]: field === 'height' ? `${top} m` : Number(top) } : {}
    return {
      type: 'Feature',
      id: placemark.attributes.id,
      geometry: only && !second ? only : { type: 'GeometryCollection', geometries },
      properties: { ...properties, ...own },
    }
  })
}

function geometryOf(shape: KmlElement, keepsHeights: boolean): Geometry {
  const line = (element: KmlElement): Position[] =>
    positionsOf(element).map((position) => (keepsHeights ? position : position.slice(0, 2)))
  if (shape.name === 'Point') return { type: 'Point', coordinates: line(shape)[0] ?? [] }
  if (shape.name === 'LinearRing') return { type: 'Polygon', coordinates: [line(shape)] }
  if (shape.name !== 'Polygon') return { type: 'LineString', coordinates: line(shape) }
  const rings = ['outerBoundaryIs', 'innerBoundaryIs'].flatMap((side) =>
    all(shape, side).flatMap((boundary) => all(boundary, 'LinearRing')),
  )
  return { type: 'Polygon', coordinates: rings.map(line) }
}

function positionsOf(element: KmlElement): Position[] {
  return all(element, 'coordinates', 'coord').flatMap(({ name, text }) => {
    // People type spaces around the commas, and Google Earth lets them.
    const tidy = text
      .trim()
      .replace(/\s+/g, name === 'coord' ? ',' : ' ')
      .replace(/ ?, ?/g, ',')
    return tidy
      ? tidy
          .split(' ')
          .map((tuple) => positionOf(...tuple.split(',', 3).map((word) => Number(word || NaN))))
      : []
  })
}

function propertiesOf(placemark: KmlElement): Record<string, unknown> {
  const description = textOf(placemark, 'description').slice(0, LONGEST_DESCRIPTION)
  const table = tableIn(description)
  const data = all(placemark, 'Data', 'SimpleData').map((each): [string, string] => [
    each.attributes.name ?? '',
    each.name === 'Data' ? textOf(each, 'value') : each.text.trim(),
  ])
  const fields = [...table, ...data].filter(([key, value]) => key && value && value !== '<Null>')
  const name = textOf(placemark, 'name')
  return {
    ...(name && { name }),
    ...(description && table.length === 0 && { description: plainText(description) }),
    ...Object.fromEntries(
      fields.map(([key, value]) => [key, String(Number(value)) === value ? Number(value) : value]),
    ),
  }
}

/** ArcGIS writes the attributes as an HTML table, and other programs as lines of "name = value". */
function tableIn(html: string): [string, string][] {
  const rows = /<t[dh][\s>]/i.test(html)
    ? html.split(/<tr\b[^<>]*>/i).map((row) =>
        row
          .split(/<t[dh]\b[^<>]*>/i)
          .slice(1)
          .map(plainText),
      )
    : html
        .split(/<br\b[^<>]*>|<\/(?:p|li|div)>|\n/i)
        .map((line) => /^([^:=]{1,40})[:=](?!\/\/)(.+)$/.exec(plainText(line))?.slice(1) ?? [])
  return rows.flatMap(([key, value, ...more]): [string, string][] =>
    key && value !== undefined && more.length === 0
      ? [[key.replace(/:$/, '').trim(), value.trim()]]
      : [],
  )
}

function plainText(html: string): string {
  return html
    .replace(/<[^<>]*>/g, ' ')
    .replace(/&(\w+|#\d{1,5});/g, (whole, name: string) =>
      name.startsWith('#')
        ? String.fromCodePoint(Number(name.slice(1)))
        : (lookUp(ENTITIES, name) ?? whole),
    )
    .replace(/\s+/g, ' ')
    .trim()
}
