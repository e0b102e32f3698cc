import type { ReactElement } from 'react'
import { useStrings } from '@/components/guest/language/use-strings'
import type { MapPoint } from '@/lib/protocol/answer'

const MIDDLE: MapPoint = { u: 0.5, v: 0.5 }

interface PointSlidersProps {
  point: MapPoint | null
  onChange: (point: MapPoint) => void
}

/** The map for keyboards and screen readers. It comes into sight when it gets the focus. */
export function PointSliders({ point, onChange }: PointSlidersProps): ReactElement {
  const { map: words, percent } = useStrings()
  const current = point ?? MIDDLE
  const axes = [
    { axis: 'u', label: words.across },
    { axis: 'v', label: words.down },
  ] as const

  return (
    <div className="grid grid-cols-2 gap-4 pt-2 text-xs text-muted not-focus-within:sr-only">
      {axes.map(({ axis, label }) => (
        <label key={axis}>
          {label}
          <input
            type="range"
            value={Math.round(100 * current[axis])}
            aria-valuetext={percent(Math.round(100 * current[axis]))}
            onChange={({ target }) => onChange({ ...current, [axis]: target.valueAsNumber / 100 })}
            className="block h-8 w-full accent-glow"
          />
        </label>
      ))}
    </div>
  )
}
