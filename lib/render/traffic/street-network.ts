import type { CityStreets } from '@/lib/protocol/city'
import { headingOf } from './motion'

type Point = CityStreets[number]['line'][number]

/** One straight piece of a street, in one direction. */
export interface Stretch {
  from: Point
  to: Point
  lengthM: number
  heading: number
  street: CityStreets[number]
  /** Where one can drive on from its end, without turning back. */
  onward: Stretch[]
}

const keyOf = ([x, z]: Point): string => `${Math.round(x * 4)} ${Math.round(z * 4)}`

export function streetNetwork(streets: CityStreets): Stretch[] {
  const stretches = streets.flatMap((street) =>
    street.line.flatMap((to, at) => {
      const from = street.line[at - 1]
      if (!from || keyOf(from) === keyOf(to)) return []
      const forth = stretch(from, to, street)
      return street.oneWay ? [forth] : [forth, stretch(to, from, street)]
    }),
  )

  const leaving = new Map<string, Stretch[]>()
  for (const each of stretches) {
    leaving.set(keyOf(each.from), [...(leaving.get(keyOf(each.from)) ?? []), each])
  }
  for (const each of stretches) {
    const others = leaving.get(keyOf(each.to)) ?? []
    each.onward = others.filter(({ to }) => keyOf(to) !== keyOf(each.from))
  }
  return stretches
}

function stretch(from: Point, to: Point, street: Stretch['street']): Stretch {
  const [east, south] = [to[0] - from[0], to[1] - from[1]]
  const heading = headingOf(east, south)
  return { from, to, street, lengthM: Math.hypot(east, south), heading, onward: [] }
}
