import type { ByContender, Measurements } from './measure'
import { BURST } from './trials'

export const format = (value: number, digits = 0): string =>
  value.toLocaleString('en', { minimumFractionDigits: digits, maximumFractionDigits: digits })

export const row = (...cells: string[]): string => `| ${cells.join(' | ')} |`

export function measurementTable(measured: Measurements): string {
  const { guests } = measured
  const line = (label: string, values: ByContender, show: (value: number) => string): string =>
    row(label, ...[0, 1, 2].map((at) => (values[at] === undefined ? '' : show(values[at]))))
  const ms = (value: number): string => `${format(value, 1)} ms`
  const kilobytes = (bytes: number): string => `${format(bytes / 1000, 1)} KB`
  const perSecond = (burstMs: number): string => format((guests * BURST * 1000) / burstMs)

  return [
    row(`${format(guests)} guests`, 'Kupol', 'ws loop', 'Socket.IO'),
    row('---', '--:', '--:', '--:'),
    line(`Deliveries a second, in bursts of ${BURST}`, measured.burstMs, perSecond),
    line('One broadcast reaches all', measured.singleMs, ms),
    line('All answers stored and acknowledged, or echoed', measured.answerMs, ms),
    line('All join', measured.joinMs, ms),
    row('All join, with Kupol’s greeting', '', ms(greetingLoop(measured.joinMs)), ''),
    line('Memory a guest, retained', measured.retainedBytes, kilobytes),
    line('Memory a guest, resident', measured.residentBytes, kilobytes),
  ].join('\n')
}

const ours = ([kupol = NaN]: ByContender): number => kupol
const greetingLoop = ([, , , loop = NaN]: ByContender): number => loop
const overGreeting = (joinMs: ByContender): number => ours(joinMs) / greetingLoop(joinMs)
const overPlain = ([kupol = NaN, plain = NaN]: ByContender): number => kupol / plain
const leadOverFaster = ([kupol = NaN, ...rivals]: ByContender): number =>
  Math.min(...rivals) / kupol

export function targetTable(small: Measurements, large: Measurements): string {
  const both = (value: (measured: Measurements) => number, unit = '×'): string[] =>
    [small, large].map((measured) => `${format(value(measured), 2)}${unit}`)
  const growth = (field: 'joinMs' | 'answerMs'): string =>
    `${format(ours(large[field]) / ours(small[field]), 1)}×`

  return [
    row('Kupol', 'Target', format(small.guests), format(large.guests)),
    row('---', '---', '--:', '--:'),
    row('Burst rate over the faster rival', '≥ 5×', ...both((m) => leadOverFaster(m.burstMs))),
    row('One broadcast over the ws loop', '≤ 1.2×', ...both((m) => overPlain(m.singleMs))),
    row('Answers over the ws echo', '≤ 3×', ...both((m) => overPlain(m.answerMs))),
    row('Joining over the ws loop', '≤ 1.5×', ...both((m) => overPlain(m.joinMs))),
    row('Joining over the loop with a greeting', '', ...both((m) => overGreeting(m.joinMs))),
    row('Resident memory a guest', '≤ 30 KB', ...both((m) => ours(m.residentBytes) / 1000, ' KB')),
    row('Joining, over the smaller crowd', '≤ 12×', '', growth('joinMs')),
    row('Voting, over the smaller crowd', '≤ 12×', '', growth('answerMs')),
  ].join('\n')
}
