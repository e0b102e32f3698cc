import { Maximize } from 'lucide-react'
import { useEffect, useId, useState, type ReactElement } from 'react'
import { Button } from '@/components/ui/button'
import { Wordmark } from '@/components/ui/mark'
import { Switch } from '@/components/ui/switch'
import type { Content } from '@/lib/render/content'
import type { DomeRenderer } from '@/lib/render/dome-renderer'
import { SpeedTest } from '@/lib/render/quality/speed-test'
import type { Speakers } from '@/lib/render/sound/speakers'
import {
  FOV_RANGE,
  QUALITY_NAMES,
  TILT_RANGE,
  VIEWS,
  type ViewOptions,
} from '@/lib/render/views/view-options'
import { BlockedSound } from './blocked-sound'
import { TestButton, TestReport } from './computer-test'
import { DisplayNote } from './display-note'

export type ChangeOption = (name: keyof ViewOptions, value: string | number | boolean) => void

interface OperatorPanelProps {
  dome: DomeRenderer
  files: Content
  speakers: Speakers
  options: ViewOptions
  displayFps: number
  onChange: ChangeOption
}

/** The panel and the cursor keep out of the picture until somebody is at the dome's computer. */
export function OperatorPanel(props: OperatorPanelProps): ReactElement | null {
  const { dome, files, options, displayFps } = props
  const attended = useAttention()
  const [pointedAt, setPointedAt] = useState(false)
  const [test, setTest] = useState<SpeedTest>()
  const shown = attended || pointedAt || test !== undefined
  useEffect(() => {
    document.body.classList.toggle('cursor-none', !shown)
    return () => document.body.classList.remove('cursor-none')
  }, [shown])
  if (!shown) return null

  return (
    <aside
      aria-label="Dome settings"
      onPointerEnter={() => setPointedAt(true)}
      onPointerLeave={() => setPointedAt(false)}
      className="fixed top-4 left-4 flex max-h-[calc(100dvh-2rem)] w-96 max-w-[calc(100vw-2rem)] animate-rise flex-col gap-4 overflow-y-auto rounded-2xl border border-line bg-panel/95 p-5 text-sm shadow-2xl"
    >
      <header className="flex items-center justify-between">
        <Wordmark />
        <FrameRate dome={dome} />
      </header>
      {test ? (
        <TestReport
          test={test}
          displayFps={displayFps}
          onClose={() => {
            test.stop()
            setTest(undefined)
          }}
        />
      ) : (
        <Settings {...props} onTest={() => setTest(dome.runTest(new SpeedTest(files, options)))} />
      )}
    </aside>
  )
}

function Settings(props: OperatorPanelProps & { onTest: () => void }): ReactElement {
  const { files, speakers, options, onChange, onTest } = props
  const { sound, view, tilt, fov, mesh, quality, grid, water } = options
  return (
    <>
      {options.display ? (
        <DisplayNote name={options.name} />
      ) : (
        <Switch
          label="Sound"
          hint="The dashboard has the volume."
          on={sound}
          onSwitch={(on) => onChange('sound', on)}
        />
      )}
      <Choices label="View" choices={VIEWS} chosen={view} onChoose={(to) => onChange('view', to)} />
      {(view === 'dome' || view === 'mirror') && (
        <div className="flex flex-col gap-2">
          <Angle
            label="Tilt"
            range={TILT_RANGE}
            value={tilt}
            onSet={(to) => onChange('tilt', to)}
          />
          <Angle
            label="Field of view"
            range={FOV_RANGE}
            value={fov}
            onSet={(to) => onChange('fov', to)}
          />
          {view === 'mirror' && (
            <MeshChoice files={files} chosen={mesh} onChoose={(to) => onChange('mesh', to)} />
          )}
        </div>
      )}
      <Choices
        label="Quality"
        choices={QUALITY_NAMES}
        chosen={quality}
        onChoose={(to) => onChange('quality', to)}
      />
      <TestButton onStart={onTest} />
      <Switch
        label="Alignment grid"
        hint="For lining up projectors."
        on={grid}
        onSwitch={(on) => onChange('grid', on)}
      />
      <Switch
        label="Water always moves"
        hint="Otherwise it rests when the scene does."
        on={water}
        onSwitch={(on) => onChange('water', on)}
      />
      {document.fullscreenEnabled && (
        <Button onClick={toggleFullScreen}>
          <Maximize aria-hidden className="size-4" /> Full screen
        </Button>
      )}
      {/* Last, since it goes at the first press, and must not move the control that is pressed. */}
      <BlockedSound speakers={speakers} />
    </>
  )
}

function toggleFullScreen(): void {
  if (document.fullscreenElement) void document.exitFullscreen()
  else void document.documentElement.requestFullscreen()
}

function FrameRate({ dome }: { dome: DomeRenderer }): ReactElement {
  const [fps, setFps] = useState(() => dome.describe().fps)
  useEffect(() => {
    const timer = setInterval(() => setFps(dome.describe().fps), 1000)
    return () => clearInterval(timer)
  }, [dome])
  return (
    <p className="text-muted tabular-nums">
      {fps === 0 ? 'The scene is still' : `${Math.ceil(fps)} fps`}
    </p>
  )
}

const LINGER_MS = 4000

/** Whether somebody has just moved the mouse, touched the screen or pressed a key. */
function useAttention(): boolean {
  const [attended, setAttended] = useState(false)

  useEffect(() => {
    const watching = new AbortController()
    let timer: ReturnType<typeof setTimeout> | undefined
    function wake(): void {
      setAttended(true)
      clearTimeout(timer)
      timer = setTimeout(() => setAttended(false), LINGER_MS)
    }
    for (const type of ['pointermove', 'pointerdown', 'keydown']) {
      window.addEventListener(type, wake, watching)
    }
    return () => {
      watching.abort()
      clearTimeout(timer)
    }
  }, [])

  return attended
}

interface ChoicesProps {
  label: string
  choices: readonly string[]
  chosen: string
  onChoose: (choice: string) => void
}

function Choices({ label, choices, chosen, onChoose }: ChoicesProps): ReactElement {
  const name = useId()
  return (
    <fieldset>
      <legend className="mb-1.5 font-medium">{label}</legend>
      <div className="flex rounded-xl bg-night p-1">
        {choices.map((choice) => (
          <label
            key={choice}
            className="relative grow rounded-lg px-2 py-2 text-center text-muted capitalize outline-glow hover:text-ink has-checked:bg-line has-checked:text-ink has-focus-visible:outline-2"
          >
            <input
              type="radio"
              name={name}
              checked={choice === chosen}
              onChange={() => onChoose(choice)}
              className="absolute inset-0 size-full cursor-pointer opacity-0"
            />
            {choice}
          </label>
        ))}
      </div>
    </fieldset>
  )
}

interface AngleProps {
  label: string
  range: readonly [number, number]
  value: number
  onSet: (value: number) => void
}

function Angle({ label, range: [min, max], value, onSet }: AngleProps): ReactElement {
  return (
    <label className="grid grid-cols-[6rem_1fr_3rem] items-center gap-2">
      <span className="font-medium">{label}</span>
      <input
        type="range"
        aria-label={label}
        {...{ min, max, value }}
        step={0.5}
        onChange={({ target }) => onSet(target.valueAsNumber)}
        className="h-7 min-w-0 cursor-pointer accent-glow"
      />
      <span className="text-end text-muted tabular-nums">{value}°</span>
    </label>
  )
}

interface MeshChoiceProps {
  files: Content
  chosen: string | undefined
  onChoose: (mesh: string) => void
}

function MeshChoice({ files, chosen, onChoose }: MeshChoiceProps): ReactElement {
  const [found, setFound] = useState<string[]>([])
  useEffect(() => void files.warpMeshes().then(setFound, () => setFound([])), [files])
  const meshes = [...new Set([...(chosen ? [chosen] : []), ...found])]

  return (
    <label className="grid grid-cols-[6rem_1fr] items-center gap-2">
      <span className="font-medium">Warp mesh</span>
      <select
        value={chosen ?? ''}
        onChange={({ target }) => onChoose(target.value)}
        className="h-9 min-w-0 cursor-pointer rounded-lg border border-line bg-night px-2"
      >
        {!chosen && meshes.length !== 1 && (
          <option value="">{meshes.length > 0 ? 'Choose one' : 'None in the data folder'}</option>
        )}
        {meshes.map((mesh) => (
          <option key={mesh}>{mesh}</option>
        ))}
      </select>
    </label>
  )
}
