import type { ReactElement } from 'react'
import { Hint } from '@/components/presenter/controls/group'
import { Segments } from '@/components/presenter/controls/segments'
import { Slider } from '@/components/presenter/controls/slider'
import { timeOfDay } from '@/components/presenter/format'
import type { Light } from '@/lib/protocol/twin'
import type { Degrees } from '@/lib/protocol/units'
import { sunPosition } from '@/lib/twin/sun'
import { dateOf, dayOfYear, daysIn, describeDate } from './calendar'
import { compassPoint } from './compass'
import type { PictureEditor } from './use-picture-editor'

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
