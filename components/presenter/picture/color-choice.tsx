import type { ReactElement } from 'react'

const COLORS = {
  Amber: '#ffc46b',
  Red: '#ff5a5f',
  Green: '#2fbf71',
  Blue: '#3d9bff',
  Violet: '#a78bfa',
  White: '#ffffff',
}

const CELL =
  'relative grid h-10 flex-1 cursor-pointer place-items-center rounded-xl -outline-offset-2'

interface ColorChoiceProps {
  current: string
  onPick: (color: string) => void
}

export function ColorChoice({ current, onPick }: ColorChoiceProps): ReactElement {
  return (
    <div role="group" aria-label="Colour" className="flex">
      {Object.entries(COLORS).map(([name, color]) => (
        <button
          key={name}
          type="button"
          aria-label={name}
          aria-pressed={color === current.toLowerCase()}
          onClick={() => onPick(color)}
          className={`group ${CELL}`}
        >
          <span
            className="size-5 rounded-full outline-offset-2 outline-ink group-aria-pressed:outline-2"
            style={{ backgroundColor: color }}
          />
        </button>
      ))}
      <label className={`${CELL} outline-glow has-focus-visible:outline-2`}>
        <span className="size-5 rounded-full bg-conic/[in_hsl_longer_hue] from-bad to-bad" />
        <input
          type="color"
          aria-label="Another colour"
          value={/^#[\da-f]{6}/i.exec(current)?.[0] ?? '#000000'}
          onChange={(event) => onPick(event.target.value)}
          className="absolute size-full cursor-pointer opacity-0"
        />
      </label>
    </div>
  )
}
