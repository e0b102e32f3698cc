import { Vector2 } from 'three'
import { directionAt, type Surround } from './surround'

/** Lines and labels for lining up projectors. Points are from -1 to 1, with y up. */
export interface GridMarks {
  lines: { points: Vector2[]; weight: 'fine' | 'bold' | 'guide' }[]
  labels: { at: Vector2; text: string }[]
}

const SIDES: Record<number, string> = { [-90]: 'Left', 0: 'Front', 90: 'Right', [-180]: 'Back' }
/** Just short of the back, where a panorama's two edges meet. */
const BACK = 179.99

/** Every 10° on a `screen` that spans these altitudes, and the horizon and safe area of the seats. */
export function sphereGrid(
  screen: Surround,
  seats: Surround,
  [lowest, highest]: [number, number],
): GridMarks {
  const point = (azimuth: number, altitude: number): Vector2 =>
    screen.toPicture(directionAt(azimuth, altitude))
  const azimuths = steps(-180, 170, 10)
  const altitudes = steps(Math.ceil(lowest / 10) * 10, Math.min(highest, 80), 10)
  const lowRow = lowest + Math.min(5, (highest - lowest) / 10)
  const { min, max } = seats.safeArea

  return {
    lines: [
      ...azimuths.map((azimuth) => ({
        points: arc(
          screen,
          [azimuth, lowest],
          [azimuth, Math.min(highest, azimuth % 30 ? 70 : 90)],
        ),
        weight: weightOf(azimuth, 90),
      })),
      ...altitudes.map((altitude) => ({
        points: arc(screen, [-BACK, altitude], [BACK, altitude]),
        weight: weightOf(altitude, 30),
      })),
      { points: arc(seats, [-BACK, 0], [BACK, 0]), weight: 'guide' },
      {
        points: [
          ...arc(seats, [min.x, min.y], [max.x, min.y]),
          ...arc(seats, [max.x, min.y], [max.x, max.y]),
          ...arc(seats, [max.x, max.y], [min.x, max.y]),
          ...arc(seats, [min.x, max.y], [min.x, min.y]),
        ],
        weight: 'guide',
      },
    ],
    labels: [
      ...steps(-180, 150, 30).map((azimuth) => ({
        at: point(azimuth, lowRow),
        text: SIDES[azimuth] ?? `${azimuth}°`,
      })),
      ...altitudes
        .filter((altitude) => altitude > lowRow + 3)
        .map((altitude) => ({ at: point(0, altitude), text: `${altitude}°` })),
    ],
  }
}

/** Tenths of a flat picture, with its four sides named from the top, clockwise. */
export function frameGrid(sides: readonly string[]): GridMarks {
  const lines = steps(-5, 5, 1).flatMap((tenth): GridMarks['lines'] => {
    const [at, weight] = [tenth / 5, weightOf(tenth, 5)]
    return [
      { points: [new Vector2(at, -1), new Vector2(at, 1)], weight },
      { points: [new Vector2(-1, at), new Vector2(1, at)], weight },
    ]
  })
  const labels = sides.map((text, side) => ({
    text,
    at: new Vector2(0, 0.9).rotateAround(new Vector2(), (-side * Math.PI) / 2),
  }))
  return { lines, labels }
}

type Angles = [azimuth: number, altitude: number]

function arc(surround: Surround, from: Angles, to: Angles): Vector2[] {
  return steps(0, 180, 1).map((step) => {
    const { x, y } = new Vector2(...from).lerp(new Vector2(...to), step / 180)
    return surround.toPicture(directionAt(x, y))
  })
}

function weightOf(value: number, boldEvery: number): 'fine' | 'bold' {
  return value % boldEvery === 0 ? 'bold' : 'fine'
}

function steps(first: number, last: number, step: number): number[] {
  const length = Math.floor((last - first) / step) + 1
  return Array.from({ length }, (_, at) => first + at * step)
}
