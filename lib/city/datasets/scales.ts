import { Ramp, shareAmong } from '@/lib/city/raster/ramp'
import { sortedBy, times } from '@/lib/geometry/lists'
import { mix } from '@/lib/geometry/numbers'
import type { DatasetOptions, RampName } from '@/lib/protocol/dataset'
import type { Legend } from '@/lib/protocol/legend'
import { UserError } from '@/lib/protocol/problem'

/** Each brightens towards its high end, since the city under it is dark. */
const RAMPS: Record<RampName, string[]> = {
  glow: ['#3f3cbb', '#2a8fd0', '#22c3a6', '#a5e052', '#fff08a'],
  heat: ['#5b2a86', '#b5307d', '#f0524a', '#ff9f36', '#ffe98a'],
  water: ['#1d3f8f', '#1f6fd0', '#2fa6ee', '#6fd8f5', '#cdf7ff'],
  green: ['#1c5a3c', '#238a48', '#4fba4c', '#9fdd5a', '#eaf98f'],
  diverging: ['#2f7df0', '#86b9ea', '#d9d6cf', '#f2a06b', '#ee4b3c'],
}
const SWATCHES = [
  '#4da3ff',
  '#ffb547',
  '#4fd88b',
  '#ff6b9d',
  '#b18cff',
  '#3fe0e0',
  '#ff7a4d',
  '#e6e65c',
  '#2f9e6b',
  '#d94fd0',
  '#b9834f',
  '#5a62e8',
]
const MOST_CLASSES = SWATCHES.length
/** So few whole values are classes, whatever they are. */
export const FEW_CLASSES = 8
export const PLAIN_COLOR = '#ffb547'
export const UNKNOWN_COLOR = '#7b8492'

const STOPS = 5
/** A few wild values must not squeeze all the others into one colour. */
const TAIL = 0.02
const ROUND_STEPS = [1, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10, 15, 20]

export interface NumberScale {
  ramp: Ramp
  shareOf: (value: number) => number
  legend: Legend
}

export function wantsRamp({ ramp, min, max }: DatasetOptions): boolean {
  return [ramp, min, max].some((given) => given !== undefined)
}

export function numberScale(
  values: ArrayLike<number>,
  title: string,
  options: DatasetOptions,
): NumberScale {
  const sorted = Float64Array.from(values).filter(Number.isFinite).sort()
  const at = (share: number): number => sorted[Math.round((sorted.length - 1) * share)] ?? 0
  const marks = marksFor(at, sorted.every(Number.isInteger), options)
  const ramp = new Ramp(RAMPS[options.ramp ?? 'glow'])

  const labels = marks.map(formatMark)
  if (at(1) > Math.max(...marks)) labels[STOPS - 1] += '+'
  if (options.unit) labels[STOPS - 1] += ` ${options.unit}`
  return {
    ramp,
    shareOf: (value) => shareAmong(marks, value),
    legend: { title, kind: 'ramp', stops: ramp.stops(labels) },
  }
}

function marksFor(
  at: (share: number) => number,
  isWhole: boolean,
  { min, max }: DatasetOptions,
): number[] {
  const tail = at(TAIL) < at(1 - TAIL) ? TAIL : 0
  const [low, high] = [min ?? at(tail), max ?? at(1 - tail)]
  if (min !== undefined || max !== undefined) {
    if (low >= high) throw new UserError(`The ramp cannot run from ${low} up to ${high}.`)
    return times(STOPS, (stop) => mix(low, high, stop / (STOPS - 1)))
  }

  // Where most values are small and a few are large, each step holds as many as the last.
  const isSkewed = Math.abs((at(0.5) - low) / (high - low) - 0.5) > 0.33
  const even = [low, at(0.25), at(0.5), at(0.75), high].map((mark) => Number(mark.toPrecision(2)))
  if (isSkewed && new Set(even).size === STOPS) return even

  const span = high - low || Math.abs(low) || 1
  const magnitude = 10 ** Math.floor(Math.log10(span / (STOPS - 1)))
  const startFor = (step: number): number => Math.floor(low / step + 1e-9) * step
  const steps = ROUND_STEPS.map((round) => round * magnitude).map((each) =>
    isWhole ? Math.ceil(each) : each,
  )
  const step =
    steps.find((each) => startFor(each) + each * (STOPS - 1) >= high - span * 1e-9) ?? span
  return times(STOPS, (stop) => startFor(step) + step * stop)
}

/** Thin spaces group the digits, since a comma is a decimal mark to half of the audience. */
function formatMark(mark: number): string {
  const text = mark.toLocaleString('en', {
    maximumSignificantDigits: 6,
    useGrouping: Math.abs(mark) >= 10_000,
  })
  return text.replaceAll(',', '\u202f').replace(/^-0$/, '0').replace('-', '−')
}

export interface ClassScale {
  colorOf: (label: string) => string
  legend: Legend
}

/** The commonest classes get a colour each, and the rest share grey. */
export function classScale(labels: readonly string[], title: string): ClassScale {
  const counts = new Map<string, number>()
  for (const label of labels) if (label) counts.set(label, (counts.get(label) ?? 0) + 1)
  const common = sortedBy([...counts], ([, count]) => -count)
    .slice(0, counts.size > MOST_CLASSES ? MOST_CLASSES - 1 : MOST_CLASSES)
    .map(([label]) => label)
    .sort(new Intl.Collator('en', { numeric: true }).compare)
  const colorOf = (label: string): string => SWATCHES[common.indexOf(label)] ?? UNKNOWN_COLOR

  const stops: Legend['stops'] = common.map((label) => ({ color: colorOf(label), label }))
  if (labels.some((label) => !common.includes(label))) {
    stops.push({ color: UNKNOWN_COLOR, label: { en: 'Other', sv: 'Övrigt' } })
  }
  return { colorOf, legend: { title, kind: 'swatches', stops } }
}
