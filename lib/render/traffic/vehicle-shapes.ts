// The bodies of vehicles, in metres, looking along z. Their shader paints windows and lamps on them.
import type { BufferGeometry, Vector3Tuple } from 'three'
import { steps, times } from '@/lib/geometry/lists'
import { ModelBuilder } from '@/lib/render/life/model-builder'

export const CAR = { lengthM: 4.4, halfWidthM: 0.89, heightM: 1.46, axleM: 1.36, wheelM: 0.33 }
/** A bus, which is stretched into a tram or a train. */
export const COACH = { lengthM: 12, halfWidthM: 1.26, heightM: 3.1, axleM: 3.4, wheelM: 0.48 }

/** Where it is along the body, half its width, and the heights of its floor, waist and roof. */
type BodySection = [z: number, wide: number, floor: number, waist: number, roof: number]

// prettier-ignore
const CAR_SECTIONS: BodySection[] = [
  [-2.2, 0.68, 0.36, 0.8, 0.84], [-2.1, 0.83, 0.24, 0.93, 0.99], [-1.72, 0.88, 0.2, 0.95, 1.04],
  [-1.08, 0.89, 0.18, 0.95, 1.42], [-0.4, 0.89, 0.18, 0.93, 1.46], [0.28, 0.89, 0.18, 0.92, 1.42],
  [1.02, 0.89, 0.18, 0.91, 0.99], [1.6, 0.87, 0.2, 0.84, 0.92], [2.06, 0.8, 0.22, 0.73, 0.8],
  [2.2, 0.62, 0.3, 0.62, 0.66],
]

const COACH_SECTIONS: BodySection[] = [
  [-6, 1.12, 0.42, 2.7, 2.98],
  ...steps(-5.8, 5.81, 11.6 / 12).map((z): BodySection => [z, 1.26, 0.3, 2.8, 3.1]),
  [6, 1.08, 0.36, 2.6, 2.9],
]

/** A `part` starts with 0 for the body and 1 for a wheel, and then says how far out from its hub it is. */
export function vehicleShape(kind: 'car' | 'farCar' | 'coach'): BufferGeometry {
  const model = new ModelBuilder()
  const isFar = kind === 'farCar'
  const { halfWidthM, axleM, wheelM } = kind === 'coach' ? COACH : CAR
  const all = kind === 'coach' ? COACH_SECTIONS : CAR_SECTIONS
  const sections = isFar ? all.filter((_, section) => ![1, 4, 7].includes(section)) : all

  const rings = sections.map(([z, wide, floor, waist, roof]) => {
    const top = wide - 0.08 - (roof - waist) * 0.3
    const outline: Vector3Tuple[] = [
      [wide - 0.05, floor, z],
      [wide, floor + 0.3 * (waist - floor), z],
      [wide - 0.02, waist, z],
      [top, roof - 0.04, z],
      [top * 0.6, roof, z],
    ]
    const left = outline.filter((_, corner) => !isFar || ![1, 4].includes(corner))
    return [...left, ...left.map(([x, y]): Vector3Tuple => [-x, y, z]).reverse()]
  })
  model.loft(rings, [0, 0, 0, 0])
  model.fan(rings.at(-1) ?? [], () => [0, 0, 0, 0])
  model.fan(rings[0]?.toReversed() ?? [], () => [0, 0, 0, 0])

  const sides = isFar ? 5 : 12
  for (const [side, z] of [-1, 1].flatMap(
    (side) =>
      [
        [side, axleM],
        [side, -axleM],
      ] as const,
  )) {
    const rim = (x: number): Vector3Tuple[] =>
      times(sides, (corner) => {
        const angle = (side * (corner + (isFar ? 2.5 : 0)) * 2 * Math.PI) / sides
        return [side * x, wheelM * (1 + Math.cos(angle)), z + wheelM * Math.sin(angle)]
      })
    const outer = rim(halfWidthM + 0.015)
    if (!isFar) model.loft([rim(halfWidthM - 0.24), outer], [1, 1, 0, 0])
    const hub: Vector3Tuple = [side * (halfWidthM + 0.015), wheelM, z]
    model.fan([hub, ...outer, ...outer.slice(0, 1)], (corner) => [1, Math.min(corner, 1), 0, 0])
  }
  return model.finish()
}
