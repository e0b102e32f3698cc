import { writeFile } from 'node:fs/promises'
import type { Scratch } from '@/lib/city/read/scratch'
import { counted, plainName } from '@/lib/city/wording'
import { pairs } from '@/lib/geometry/lists'
import { quantile } from '@/lib/geometry/numbers'
import { UserError } from '@/lib/protocol/problem'
import { fromPixelMiddle } from './georeference'
import { readBareGrid } from './hgt-file'
import { firstLines, readNumbers } from './number-text'
import { rangeOf, type RasterFile } from './raster-file'
import { fillGaps } from './surface'

const MOST_POINTS = 25_000_000
/** A scanner may add a colour and an intensity to each point. */
const MOST_COLUMNS = 7
const MOST_LINES_OF_GRID = 30_000
/** Points that fill less of their grid than this are taken to be scattered. */
const LEAST_FILLED = 0.2
const AXIS_NAMES = [
  /^(x|e|east(ing)?|lon(g|gitude)?|rechtswert)\b/,
  /^(y|n|north(ing)?|lat(itude)?|hochwert)\b/,
  /^(z|h|height|elev(ation)?|alt(itude)?|hohe|hojd)\b/,
]

/** Evenly spaced values along one axis. */
interface Axis {
  first: number
  step: number
  count: number
}

/** The x and y are kept as their distance from the first point's, which fits a float. */
interface PointList {
  origin: number[]
  axes: Float32Array[]
}

/**
 * Lines of x, y and a value, in any order. Only all of them show what grid they are on, so they are
 * read once and put in order in a scratch file.
 */
export async function openXyz(path: string, scratch: Scratch): Promise<RasterFile> {
  const { origin, axes } = await readPoints(path)
  const [xs = new Float32Array(), ys = xs, values = xs] = axes
  const lattice = latticeOf(xs, ys)
  const [across, down] = lattice ?? binsFor(xs, ys)
  if (!(across.step > 0 && down.step > 0 && Number.isFinite(across.count + down.count))) {
    throw new UserError(
      `${path} has only ${counted(xs.length, 'point')} in a line, and no surface.`,
    )
  }

  const [width, height] = [across.count, down.count]
  const data = new Float32Array(width * height).fill(NaN)
  const counts = new Uint16Array(data.length)
  values.forEach((value, point) => {
    const column = Math.round(((xs[point] ?? 0) - across.first) / across.step)
    const row = height - 1 - Math.round(((ys[point] ?? 0) - down.first) / down.step)
    const cell = row * width + column
    // A −9999 must not be averaged with heights.
    if (Number.isNaN(value) || (!lattice && value <= -999)) return
    const count = (counts[cell] = Math.min(1000, (counts[cell] ?? 0) + 1))
    data[cell] = count === 1 ? value : (data[cell] ?? 0) + (value - (data[cell] ?? 0)) / count
  })
  if (!lattice) fillGaps({ columns: width, rows: height, heights: data }, { cells: 4, beyond: NaN })

  const sorted = scratch.pathFor(path)
  await writeFile(sorted, data)
  const [x = 0, y = 0] = origin
  return {
    path,
    width,
    height,
    grid: fromPixelMiddle({
      origin: [x + across.first, y + down.first + (height - 1) * down.step],
      across: [across.step, 0],
      down: [0, -down.step],
    }),
    crs: undefined,
    bands: 1,
    isQuickToSkim: true,
    readBand: (picks) =>
      readBareGrid(
        { path: sorted, width, valueBytes: 4, valueIn: (bytes, at) => bytes.readFloatLE(at) },
        picks,
      ),
  }
}

async function readPoints(path: string): Promise<PointList> {
  const { places, ...layout } = layoutOf(await firstLines(path), path)
  const origin = [NaN, NaN, 0]
  let axes = places.map(() => new Float32Array(4096))
  let [count, lineNow, place, found] = [0, 0, 0, 0]
  const checkLine = (): void => {
    if (found === 0 || found === 3) return
    throw new UserError(
      `Line ${lineNow} of ${path} does not have an x, a y and a height. The file may be cut short.`,
    )
  }

  await readNumbers(path, {
    ...layout,
    skip: 0,
    onNumber(value, line, word) {
      if (line !== lineNow) {
        checkLine()
        lineNow = line
        place = found = 0
      }
      const axis = places.indexOf(place++)
      // A line that starts with a word is a remark, or the header of a file that was joined on.
      if (word && place === 1 && axis >= 0 && !/\d{3}/.test(word)) place = Infinity
      else if (axis >= 0 && !word && (axis === 2 || !Number.isNaN(value))) {
        if (Number.isNaN(origin[axis])) origin[axis] = value
        const list = axes[axis]
        if (list) list[count] = value - (origin[axis] ?? 0)
        if (++found === 3 && ++count === list?.length) axes = axes.map((each) => grown(each, path))
      }
    },
  })
  checkLine()
  return { origin, axes: axes.map((each) => each.subarray(0, count)) }
}

function grown(list: Float32Array, path: string): Float32Array<ArrayBuffer> {
  if (list.length > MOST_POINTS) {
    throw new UserError(
      `${path} has over ${counted(MOST_POINTS, 'point')}. Split it into tiles, or export it as a GeoTIFF.`,
    )
  }
  const longer = new Float32Array(Math.min(list.length * 2, MOST_POINTS + 1))
  longer.set(list)
  return longer
}

/** Where the points start, and which words of a line are the x, the y and the value. */
function layoutOf(
  lines: string[],
  path: string,
): { headerLines: number; hasDecimalCommas: boolean; places: number[] } {
  const wordsOf = (line = '', separator = /[\s;|,"]+/): string[] =>
    line.trim().split(separator).filter(Boolean)
  const numbersAmong = (words: string[]): number =>
    words.filter((word) => /^[-+−]?(\d+\.?|\d*[.,]\d+)(e[-+]?\d+)?$/i.test(word)).length
  const headerLines = lines.findIndex((line) => {
    const words = wordsOf(line)
    return numbersAmong(words) >= Math.max(3, words.length - 1)
  })
  if (headerLines < 0) {
    throw new UserError(`${path} does not have an x, a y and a height on each line.`)
  }
  const hasDecimalCommas =
    numbersAmong(wordsOf(lines[headerLines], /[\s;|"]+/)) >= 3 &&
    !/,\s/.test(lines[headerLines] ?? '')
  const header = lines.slice(0, headerLines).findLast((line) => wordsOf(line).length > 0) ?? ''
  const names = wordsOf(header, /[;|,\t]/.test(header) ? /[;|,\t]/ : /\s+/)
    .map(plainName)
    .filter(Boolean)
  const places = AXIS_NAMES.map((pattern) => names.findIndex((name) => pattern.test(name)))
  const isNamed = !places.includes(-1)
  const values = wordsOf(lines[headerLines], hasDecimalCommas ? /[\s;|"]+/ : undefined)
  if (numbersAmong(values) > (isNamed ? names.length : MOST_COLUMNS)) {
    throw new UserError(
      `Line ${headerLines + 1} of ${path} has too many numbers for an x, a y and a height. Save it without marks or spaces between thousands.`,
    )
  }
  return { headerLines, hasDecimalCommas, places: isNamed ? places : [0, 1, 2] }
}

function latticeOf(xs: Float32Array, ys: Float32Array): [Axis, Axis] | undefined {
  const [across, down] = [axisOf(xs), axisOf(ys)]
  if (!across || !down) return undefined
  return xs.length >= across.count * down.count * LEAST_FILLED ? [across, down] : undefined
}

function axisOf(coordinates: Float32Array): Axis | undefined {
  const distinct = new Set<number>()
  for (const coordinate of coordinates) {
    if (distinct.add(coordinate).size > MOST_LINES_OF_GRID) return undefined
  }
  const sorted = [...Float32Array.from(distinct).sort()]
  const gaps = pairs(sorted).map(([a, b]) => b - a)
  // Coordinates are rounded, so each gap is counted in steps rather than their sum.
  const usual = quantile(gaps, 0.5)
  const count = gaps.reduce((total, gap) => total + Math.round(gap / usual), 1)
  const [first = 0, last = 0] = [sorted[0], sorted.at(-1)]
  const step = (last - first) / (count - 1)
  const isOn = (value: number): boolean =>
    Math.abs((((value - first) / step + 0.5) % 1) - 0.5) < 0.25
  return sorted.every(isOn) ? { first, step, count } : undefined
}

/** Cells that hold about one of some scattered points each. */
function binsFor(xs: Float32Array, ys: Float32Array): [Axis, Axis] {
  const [[west, east], [south, north]] = [rangeOf(xs), rangeOf(ys)]
  const [wide, tall] = [east - west, north - south]
  const even = Math.sqrt((wide * tall) / xs.length)
  const step = even && Math.max(even, wide / MOST_LINES_OF_GRID, tall / MOST_LINES_OF_GRID)
  return [
    { first: west, step, count: Math.round(wide / step) + 1 },
    { first: south, step, count: Math.round(tall / step) + 1 },
  ]
}
