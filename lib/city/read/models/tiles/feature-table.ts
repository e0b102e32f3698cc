import * as z from 'zod'
import {
  applied,
  cross,
  fromAxes,
  IDENTITY,
  isOnEarth,
  localAxesAt,
  movedBy,
  product,
  scaledBy,
  unit,
  type Transform,
} from '@/lib/city/read/models/transforms'
import { times } from '@/lib/geometry/lists'
import type { Vertex } from '@/lib/geometry/space'

const Reference = z.object({ byteOffset: z.int(), componentType: z.string().optional() })
const Triple = z.tuple([z.number(), z.number(), z.number()])

const WHOLE_BYTES: Record<string, number> = { UNSIGNED_BYTE: 1, UNSIGNED_SHORT: 2, UNSIGNED_INT: 4 }
const FLOAT = 'FLOAT'
const SHORT = 'UNSIGNED_SHORT'
const LARGEST_SHORT = 65_535

/** Where a b3dm is centred, and where the instances of an i3dm stand. */
export class FeatureTable {
  constructor(
    private readonly json: Record<string, unknown>,
    private readonly binary: Buffer,
  ) {}

  point(name: string): Vertex | undefined {
    return Triple.safeParse(this.json[name]).data ?? this.vector(name, 0, FLOAT)
  }

  count(name: string): number {
    return this.numbers(name, 0, 1, 'UNSIGNED_INT')?.[0] ?? (Number(this.json[name]) || 0)
  }

  /** `outer` takes the table's positions to the Earth, which tells which way is up at each. */
  instances(outer: Transform): { transform: Transform; batchId: number }[] {
    return times(this.count('INSTANCES_LENGTH'), (at) => {
      const position = this.positionOf(at)
      const [size = 1] = this.numbers('SCALE', at, 1, FLOAT) ?? []
      const transform = product(
        movedBy(position),
        this.turnOf(at, applied(outer, position)),
        scaledBy([size, size, size]),
        scaledBy(this.vector('SCALE_NON_UNIFORM', at, FLOAT) ?? [1, 1, 1]),
      )
      return { transform, batchId: this.numbers('BATCH_ID', at, 1, SHORT)?.[0] ?? at }
    })
  }

  private positionOf(at: number): Vertex {
    const plain = this.vector('POSITION', at, FLOAT)
    if (plain) return plain
    const steps = this.vector('POSITION_QUANTIZED', at, SHORT)
    const offset = this.point('QUANTIZED_VOLUME_OFFSET')
    const size = this.point('QUANTIZED_VOLUME_SCALE')
    if (!steps || !offset || !size) throw new Error('its instances have no positions')
    const shares = steps.map((step) => step / LARGEST_SHORT)
    return applied(product(movedBy(offset), scaledBy(size)), shares)
  }

  private turnOf(at: number, onEarth: Vertex): Transform {
    const [right, up] = [this.direction('NORMAL_RIGHT', at), this.direction('NORMAL_UP', at)]
    if (right && up) return fromAxes(right, up, cross(right, up))
    const isLevelled = this.json.EAST_NORTH_UP === true && isOnEarth(onEarth)
    return isLevelled ? fromAxes(...localAxesAt(onEarth)) : IDENTITY
  }

  private direction(name: string, at: number): Vertex | undefined {
    const packed = this.numbers(`${name}_OCT32P`, at, 2, SHORT)
    if (!packed) return this.vector(name, at, FLOAT)
    // The directions are folded onto an octahedron, and its lower half is folded out.
    const [x = 0, y = 0] = packed.map((step) => (step / LARGEST_SHORT) * 2 - 1)
    const z = 1 - Math.abs(x) - Math.abs(y)
    const unfold = (own: number, other: number): number =>
      z < 0 ? (1 - Math.abs(other)) * (own < 0 ? -1 : 1) : own
    return unit([unfold(x, y), unfold(y, x), z])
  }

  private vector(name: string, at: number, type: string): Vertex | undefined {
    return this.numbers(name, at, 3, type) as Vertex | undefined
  }

  private numbers(name: string, at: number, count: number, usual: string): number[] | undefined {
    const reference = name in this.json ? Reference.safeParse(this.json[name]).data : undefined
    if (!reference) return undefined
    const bytes = WHOLE_BYTES[reference.componentType ?? usual]
    return times(count, (part) => {
      const offset = reference.byteOffset + (at * count + part) * (bytes ?? 4)
      return bytes ? this.binary.readUIntLE(offset, bytes) : this.binary.readFloatLE(offset)
    })
  }
}
