import type { ReactElement } from 'react'
import { Hint } from '@/components/presenter/controls/group'
import { Segments, Slider } from '@/components/presenter/controls/inputs'
import { timeOfDay } from '@/components/presenter/format'
import type { Light } from '@/lib/protocol/twin'
import type { Degrees } from '@/lib/protocol/units'
import { sunPosition } from '@/lib/twin/sun'
import { compassPoint } from './map-space'
import type { PictureEditor } from './use-picture-editor'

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

function dayOfYear({ year, month, day }: Day & { year: number }): number {
  return (utc(year, month, day) - utc(year, 1, 0)) / DAY_MS
}

const daysIn = (year: number): number => dayOfYear({ year, month: 12, day: 31 })

function dateOf(year: number, dayOfYear: number): Day {
  const date = new Date(utc(year, 1, dayOfYear))
  return { month: date.getUTCMonth() + 1, day: date.getUTCDate() }
}

export function describeDate({ month, day }: Day): string {
  return DAY_AND_MONTH.format(utc(LEAP_YEAR, month, day))
}

/** The equinoxes and the solstices. */
const TURNING_DAYS = [
  { month: 3, day: 21 },
  { month: 6, day: 21 },
  { month: 9, day: 23 },
  { month: 12, day: 21 },
].map((date) => ({ value: date, text: describeDate(date) }))

interface SunControlsProps {
  editor: PictureEditor
  latitude: Degrees | undefined
}

export function SunControls({
  editor: { light, changeLight },
  latitude,
}: SunControlsProps): ReactElement {
  const today = describeDate(light)

  return (
    <div className="flex flex-col gap-2">
      <div>
        <Slider
          label="Time"
          value={light.solar_time}
          max={24}
          step={0.05}
          text={timeOfDay(light.solar_time)}
          onChange={(solar_time) => changeLight({ solar_time })}
        />
        <Slider
          label="Date"
          value={dayOfYear(light)}
          min={1}
          max={daysIn(light.year)}
          step={1}
          text={today}
          onChange={(day) => changeLight(dateOf(light.year, day))}
        />
      </div>
      <Segments
        label="Equinoxes and solstices"
        choices={TURNING_DAYS}
        current={TURNING_DAYS.find(({ text }) => text === today)?.value}
        onPick={(date) => date && changeLight(date)}
      />
      {latitude !== undefined && <Hint>{describeSun(light, latitude)}</Hint>}
    </div>
  )
}

function describeSun(light: Light, latitude: Degrees): string {
  const { altitude, azimuth } = sunPosition(light, latitude)
  if (altitude < 0) return 'The sun is below the horizon.'
  return `The sun is ${Math.round(altitude)}° up, in the ${compassPoint(azimuth)}.`
}
