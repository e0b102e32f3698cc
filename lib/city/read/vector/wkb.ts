import type { Geometry, Position } from 'geojson'
import { times } from '@/lib/geometry/lists'
import {
  CornerCount,
  DEEPEST_NESTING,
  positionOf,
  SHAPE_TYPE,
  toGeometry,
  type SimpleShape,
} from './simple-features'

/** PostGIS and older versions of GDAL mark these in the type's highest bits. */
const EXTENDED = { z: 0x8000_0000, m: 0x4000_0000, system: 0x2000_0000, type: 0x0fff_ffff }

/** Reads well-known binary. Measures are dropped. */
export function parseWkb(bytes: Buffer): Geometry | null {
  const corners = new CornerCount()
  let at = 0

  function advance(length: number): number {
    if (at + length > bytes.length) throw new Error('its shape is cut short')
    return (at += length) - length
  }

  function shape(depth: number): SimpleShape {
    if (depth > DEEPEST_NESTING) throw new Error('its shape is nested too deeply')
    const isLittle = bytes[advance(1)] === 1
    const integer = (): number => bytes[isLittle ? 'readUInt32LE' : 'readUInt32BE'](advance(4))
    const double = (): number => bytes[isLittle ? 'readDoubleLE' : 'readDoubleBE'](advance(8))

    const code = integer()
    const [type, thousands] = [
      (code & EXTENDED.type) % 1000,
      Math.floor((code & EXTENDED.type) / 1000),
    ]
    const hasZ = thousands % 2 === 1 || (code & EXTENDED.z) !== 0
    const hasM = thousands >= 2 || (code & EXTENDED.m) !== 0
    if (code & EXTENDED.system) advance(4)

    function coordinates(): number[] {
      const numbers = [double(), double(), hasZ ? double() : NaN]
      if (hasM) advance(8)
      return numbers
    }
    function list<Item>(item: () => Item): Item[] {
      const count = integer()
      if (count * 4 > bytes.length - at) throw new Error('its shape is cut short')
      corners.add(count, type)
      return times(count, item)
    }
    const points = (): Position[] => list(() => positionOf(...coordinates()))

    switch (type) {
      case SHAPE_TYPE.point: {
        const numbers = coordinates()
        return {
          type,
          points: numbers.every(Number.isNaN) ? [] : [positionOf(...numbers)],
          parts: [],
        }
      }
      case SHAPE_TYPE.line:
      case SHAPE_TYPE.arcs:
        return { type, points: points(), parts: [] }
      case SHAPE_TYPE.polygon:
      case SHAPE_TYPE.triangle:
        return {
          type,
          points: [],
          parts: list(() => ({ type: SHAPE_TYPE.line, points: points(), parts: [] })),
        }
      default:
        return { type, points: [], parts: list(() => shape(depth + 1)) }
    }
  }
  return toGeometry(shape(0))
}
