import { Vector2, type WebGLRenderer } from 'three'
import { CardMesh } from '@/lib/render/overlay/card'
import { directionAt, type SurroundScreen } from '@/lib/render/overlay/sign-layout'
import type { Context2D } from '@/lib/render/overlay/text'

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
  screen: SurroundScreen,
  seats: SurroundScreen,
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

function arc(surround: SurroundScreen, from: Angles, to: Angles): Vector2[] {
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

const STROKES = {
  fine: { strokeStyle: '#ffffff80', width: 1 },
  bold: { strokeStyle: '#ffffff', width: 2 },
  guide: { strokeStyle: '#ffc46b', width: 2 },
}

/** Draws an alignment grid over the whole picture. */
export class GridPass {
  private readonly mesh = new CardMesh()

  draw(renderer: WebGLRenderer, marks: GridMarks, pixels: Vector2): void {
    const paint = (ctx: Context2D): void => paintGrid(ctx, marks, pixels)
    this.mesh.update({
      card: { data: [marks, pixels], width: pixels.x, height: pixels.y, paint },
      pixelsPerUnit: 1,
      toPicture: (across, down) => new Vector2(across * 2 - 1, 1 - down * 2),
    })
    this.mesh.draw(renderer, 1)
  }

  dispose(): void {
    this.mesh.dispose()
  }
}

function paintGrid(ctx: Context2D, { lines, labels }: GridMarks, pixels: Vector2): void {
  const unit = Math.max(1, Math.sqrt(pixels.x * pixels.y) / 1100)
  const onCanvas = ({ x, y }: Vector2): [number, number] => [
    ((x + 1) / 2) * pixels.x,
    ((1 - y) / 2) * pixels.y,
  ]

  ctx.fillStyle = '#00000070'
  ctx.fillRect(0, 0, pixels.x, pixels.y)
  for (const { points, weight } of lines) {
    ctx.beginPath()
    for (const point of points) ctx.lineTo(...onCanvas(point))
    ctx.strokeStyle = STROKES[weight].strokeStyle
    ctx.lineWidth = STROKES[weight].width * unit
    ctx.stroke()
  }

  ctx.font = `600 ${16 * unit}px "Inter Variable", sans-serif`
  Object.assign(ctx, { textAlign: 'center', textBaseline: 'middle', lineJoin: 'round' })
  Object.assign(ctx, { fillStyle: '#ffffff', strokeStyle: '#000000', lineWidth: 7 * unit })
  for (const { at, text } of labels) {
    ctx.strokeText(text, ...onCanvas(at))
    ctx.fillText(text, ...onCanvas(at))
  }
}
