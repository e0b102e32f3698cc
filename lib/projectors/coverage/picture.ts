// A dome master for people to look at: a colour and a label for each projector.
import { createCanvas, GlobalFonts, type SKRSContext2D } from '@napi-rs/canvas'
import { at, steps } from '@/lib/geometry/lists'
import { clamp } from '@/lib/geometry/numbers'
import type { Calibration } from '@/lib/projectors/calibration'
import type { Pair, Triple } from '@/lib/protocol/projectors'
import {
  coverageOf,
  percent,
  type CoverageFigures,
  type DomeCoverage,
  type ProjectorLight,
} from './coverage'

const SIDE = 1600
const MIDDLE = SIDE / 2
const RADIUS = 660
const MARGIN = 56
const FAMILY = 'Kupol coverage'
const NIGHT = '#070b14'
const INK = '#eef2fa'
const MUTED = '#9aa8c4'
const UNLIT: Triple = [20, 28, 46]
/** Neighbours in the list are usually neighbours on the dome, and these mix without turning grey. */
const COLOURS: Triple[] = [
  [255, 184, 84],
  [255, 108, 132],
  [172, 132, 255],
  [72, 170, 255],
  [72, 214, 160],
  [214, 226, 240],
  [255, 138, 82],
  [238, 128, 222],
  [112, 120, 255],
  [74, 214, 232],
  [160, 212, 88],
  [240, 228, 120],
]
const LABEL = { height: 78, padding: 22, longest: 300 }

const font = (size: number): string => `${size}px "${FAMILY}", "DejaVu Sans", Arial, sans-serif`

/** A PNG. `figures` are the check's own, so that both say the same. Without a font file, it takes the system's. */
export function drawCoverage(
  calibration: Calibration,
  figures: CoverageFigures,
  fontFile?: string,
): Promise<Buffer> {
  if (fontFile && !GlobalFonts.has(FAMILY)) GlobalFonts.registerFromPath(fontFile, FAMILY)
  const coverage = coverageOf(calibration, 2 * RADIUS)
  const canvas = createCanvas(SIDE, SIDE)
  const context = canvas.getContext('2d')
  context.fillStyle = NIGHT
  context.fillRect(0, 0, SIDE, SIDE)
  context.textBaseline = 'middle'
  drawLight(context, coverage)
  drawGrid(context)
  drawLabels(context, coverage)
  drawCaptions(context, calibration, figures, coverage.projectors.length)
  return canvas.encode('png')
}

/** Colours mix as the blends do. An outline marks where each projector's light ends. */
function drawLight(context: SKRSContext2D, { side, projectors }: DomeCoverage): void {
  const layer = createCanvas(side, side)
  const image = layer.getContext('2d').createImageData(side, side)
  const around = [-2, 2, -2 * side, 2 * side, -side - 1, -side + 1, side - 1, side + 1]
  const layers = projectors.map(({ light }, index) => ({ light, colour: at(COLOURS, index) }))
  const { data } = image
  for (let pixel = 0; pixel < side * side; pixel++) {
    let red = 0
    let green = 0
    let blue = 0
    let total = 0
    let outline = 0
    let outlineColour = UNLIT
    for (const { light, colour } of layers) {
      const level = light[pixel] ?? 0
      if (level === 0) continue
      red += level * colour[0]
      green += level * colour[1]
      blue += level * colour[2]
      total += level
      let dark = 0
      for (const step of around) if (light[pixel + step] === 0) dark++
      if (dark > outline) [outline, outlineColour] = [dark, colour]
    }
    if (total === 0) continue
    const edge = Math.min(1, outline / 4)
    const fill = (1 - edge) / total
    data[pixel * 4] = red * fill + (edge * (outlineColour[0] + 255)) / 2
    data[pixel * 4 + 1] = green * fill + (edge * (outlineColour[1] + 255)) / 2
    data[pixel * 4 + 2] = blue * fill + (edge * (outlineColour[2] + 255)) / 2
    data[pixel * 4 + 3] = 255 * (edge + (1 - edge) * 0.8 * Math.sqrt(Math.min(1, total / 255)))
  }
  layer.getContext('2d').putImageData(image, 0, 0)
  context.save()
  circle(context, MIDDLE, MIDDLE, RADIUS)
  context.fillStyle = `rgb(${UNLIT.join()})`
  context.fill()
  context.clip()
  // Takes the steps out of the outlines.
  context.filter = 'blur(0.7px)'
  context.drawImage(layer, MIDDLE - RADIUS, MIDDLE - RADIUS)
  context.restore()
}

function circle(context: SKRSContext2D, x: number, y: number, radius: number): void {
  context.beginPath()
  context.arc(x, y, radius, 0, 2 * Math.PI)
}

function write(
  context: SKRSContext2D,
  text: string,
  [x, y]: Pair,
  size: number,
  colour: string,
  align: 'left' | 'center' | 'right' = 'left',
): void {
  Object.assign(context, { font: font(size), fillStyle: colour, textAlign: align })
  context.fillText(text, x, y)
}

/** Keeps the end, where names differ. */
function shortened(context: SKRSContext2D, text: string, size: number, width: number): string {
  context.font = font(size)
  const letters = [...text.replace(/\p{Cc}/gu, ' ')].slice(-200)
  let shown = letters.join('')
  for (let cut = 1; context.measureText(shown).width > width; cut++) {
    shown = `…${letters.slice(cut).join('')}`
  }
  return shown
}

function drawGrid(context: SKRSContext2D): void {
  const point = (azimuth: number, radius: number): Pair => [
    MIDDLE + radius * Math.sin((azimuth * Math.PI) / 180),
    MIDDLE + radius * Math.cos((azimuth * Math.PI) / 180),
  ]
  const ring = (altitude: number): number => RADIUS * (1 - altitude / 90)
  const sides = ['Front', 'Right', 'Back', 'Left']
  Object.assign(context, { lineWidth: 1.25, strokeStyle: 'rgba(238, 242, 250, 0.2)' })
  for (const azimuth of steps(0, 330, 30)) {
    context.beginPath()
    context.moveTo(...point(azimuth, ring(75)))
    context.lineTo(...point(azimuth, RADIUS + 12))
    context.stroke()
    const name = sides[azimuth / 90]
    const place = point(azimuth, RADIUS + (azimuth % 180 === 90 ? 58 : 42))
    write(
      context,
      name ?? (azimuth > 180 ? `−${360 - azimuth}°` : `${azimuth}°`),
      place,
      name ? 26 : 20,
      name ? INK : MUTED,
      'center',
    )
  }
  for (const altitude of steps(15, 75, 15)) {
    circle(context, MIDDLE, MIDDLE, ring(altitude))
    context.stroke()
    write(context, `${altitude}°`, [MIDDLE + 8, MIDDLE - ring(altitude) - 14], 18, `${INK}c0`)
  }
  Object.assign(context, { lineWidth: 2, strokeStyle: MUTED })
  circle(context, MIDDLE, MIDDLE, RADIUS)
  context.stroke()
}

/** The lit point that is nearest to the middle of a projector's light, which may itself be dark. */
function middleOf({ light }: ProjectorLight, side: number): Pair | undefined {
  const lit: [x: number, y: number, level: number][] = []
  for (let y = 0; y < side; y += 6) {
    for (let x = 0; x < side; x += 6) {
      const level = light[y * side + x] ?? 0
      const isOnDome = Math.hypot(x - RADIUS, y - RADIUS) < RADIUS
      if (level > 0 && isOnDome) lit.push([x, y, level])
    }
  }
  if (lit.length === 0) return
  const total = lit.reduce((sum, point) => sum + point[2], 0)
  const mean = (axis: 0 | 1): number =>
    lit.reduce((sum, point) => sum + point[axis] * point[2], 0) / total
  const [meanX, meanY] = [mean(0), mean(1)]
  const away = ([x, y]: (typeof lit)[number]): number => Math.hypot(x - meanX, y - meanY)
  const [x, y] = lit.reduce((best, point) => (away(point) < away(best) ? point : best))
  return [x + MIDDLE - RADIUS, y + MIDDLE - RADIUS]
}

function drawLabels(context: SKRSContext2D, { side, projectors }: DomeCoverage): void {
  const taken: { x: number; y: number; width: number }[] = []
  const hasViewports = projectors.some(({ address }) => address.viewport > 0)
  const hasNodes = new Set(projectors.map(({ address }) => address.node)).size > 1
  function numbered({ address }: ProjectorLight): string {
    if (hasNodes) return `Node ${address.node}`
    return hasViewports ? `Viewport ${address.viewport}` : `Window ${address.window}`
  }
  projectors.forEach((projector, index) => {
    const middle = middleOf(projector, side)
    if (!middle) return
    const { node, window, viewport } = projector.address
    const where = `node ${node}, window ${window}${hasViewports ? `, viewport ${viewport}` : ''}`
    const title = shortened(context, projector.name || numbered(projector), 27, LABEL.longest)
    const titleWidth = context.measureText(title).width + 28
    context.font = font(18)
    const width = Math.max(titleWidth, context.measureText(where).width) + 2 * LABEL.padding

    const [x, wanted] = middle
    const isFree = (y: number): boolean =>
      taken.every(
        (other) =>
          Math.abs(other.x - x) > (other.width + width) / 2 || Math.abs(other.y - y) > LABEL.height,
      )
    const rows = [0, 1, -1, 2, -2, 3, -3].map((step) => wanted + step * (LABEL.height + 8))
    const y = clamp(rows.find(isFree) ?? wanted, LABEL.height, SIDE - LABEL.height)
    taken.push({ x, y, width })

    context.fillStyle = `${NIGHT}d8`
    context.beginPath()
    context.roundRect(x - width / 2, y - LABEL.height / 2, width, LABEL.height, 16)
    context.fill()
    context.fillStyle = `rgb(${at(COLOURS, index).join()})`
    circle(context, x - titleWidth / 2 + 8, y - 13, 8)
    context.fill()
    write(context, title, [x - titleWidth / 2 + 28, y - 13], 27, INK)
    write(context, where, [x, y + 18], 18, MUTED, 'center')
  })
}

function drawCaptions(
  context: SKRSContext2D,
  { path, errors }: Calibration,
  { lit, litTwice, litAbove }: CoverageFigures,
  count: number,
): void {
  const [left, right, top, bottom] = [MARGIN, SIDE - MARGIN, MARGIN + 20, SIDE - MARGIN - 56]
  function caption(x: number, y: number, large: string, small: string, colour = INK): void {
    const align = x === left ? 'left' : 'right'
    write(context, shortened(context, large, 44, 620), [x, y], 44, colour, align)
    write(context, small, [x, y + 46], 23, MUTED, align)
  }
  const name = path.slice(path.lastIndexOf('/') + 1)
  caption(left, top, name, `${count} projector${count === 1 ? '' : 's'}, seen from below`)
  if (errors.length > 0) {
    caption(right, top, 'Incomplete', 'Viewports with an error are left out', '#ff8a8a')
  }
  const above = litAbove ? `, and all above ${litAbove}°` : ''
  caption(left, bottom, percent(lit), `of the dome is lit${above}`)
  caption(right, bottom, percent(litTwice), 'is lit by two or more')
}
