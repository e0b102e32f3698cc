import type { Light } from '@/lib/protocol/twin'

type Day = Pick<Light, 'month' | 'day'>

const DAY_MS = 86_400_000
const LEAP_YEAR = 2000
const DAY_AND_MONTH = new Intl.DateTimeFormat('en-GB', {
  day: 'numeric',
  month: 'short',
  timeZone: 'UTC',
})

/** Unlike `Date.UTC`, it takes the years before 100 as they are. */
const utc = (year: number, month: number, day: number): number =>
  new Date(0).setUTCFullYear(year, month - 1, day)

export function dayOfYear({ year, month, day }: Day & { year: number }): number {
  return (utc(year, month, day) - utc(year, 1, 0)) / DAY_MS
}

export const daysIn = (year: number): number => dayOfYear({ year, month: 12, day: 31 })

export function dateOf(year: number, dayOfYear: number): Day {
  const date = new Date(utc(year, 1, dayOfYear))
  return { month: date.getUTCMonth() + 1, day: date.getUTCDate() }
}

export function describeDate({ month, day }: Day): string {
  return DAY_AND_MONTH.format(utc(LEAP_YEAR, month, day))
}
