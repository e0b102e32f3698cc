import { Maximize } from 'lucide-react'
import { useEffect, useState, type ReactElement } from 'react'
import { Button } from '@/components/ui/button'
import { Wordmark } from '@/components/ui/mark'
import { Switch } from '@/components/ui/switch'
import type { Content } from '@/lib/render/content'
import type { Stage } from '@/lib/render/stage'
import { FOV_RANGE, TILT_RANGE, VIEWS, type ViewOptions } from '@/lib/render/views/view-options'
import { MeshChoice } from './mesh-choice'
import { Angle, Choices } from './panel-controls'
import { useAttention } from './use-attention'
import type { ChangeOption } from './use-view-options'

interface OperatorPanelProps {
  stage: Stage
  files: Content
  options: ViewOptions
  onChange: ChangeOption
}

/** It and the cursor keep out of the picture until somebody is at the dome's computer. */
export function OperatorPanel({
  stage,
  files,
  options,
  onChange,
}: OperatorPanelProps): ReactElement | null {
  const attended = useAttention()
  const [pointedAt, setPointedAt] = useState(false)
  const shown = attended || pointedAt
  useEffect(() => {
    document.body.classList.toggle('cursor-none', !shown)
    return () => document.body.classList.remove('cursor-none')
  }, [shown])
  if (!shown) return null

  const { view, tilt, fov, mesh, quality, grid, water } = options
  return (
    <aside
      aria-label="Dome settings"
      onPointerEnter={() => setPointedAt(true)}
      onPointerLeave={() => setPointedAt(false)}
      className="fixed top-4 left-4 flex max-h-[calc(100dvh-2rem)] w-96 max-w-[calc(100vw-2rem)] animate-rise flex-col gap-4 overflow-y-auto rounded-2xl border border-line bg-panel/95 p-5 text-sm shadow-2xl"
    >
      <header className="flex items-center justify-between">
        <Wordmark />
        <FrameRate stage={stage} />
      </header>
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
        choices={['low', 'medium', 'high']}
        chosen={quality}
        onChoose={(to) => onChange('quality', to)}
      />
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
    </aside>
  )
}

function toggleFullScreen(): void {
  if (document.fullscreenElement) void document.exitFullscreen()
  else void document.documentElement.requestFullscreen()
}

function FrameRate({ stage }: { stage: Stage }): ReactElement {
  const [fps, setFps] = useState(() => stage.describe().fps)
  useEffect(() => {
    const timer = setInterval(() => setFps(stage.describe().fps), 1000)
    return () => clearInterval(timer)
  }, [stage])
  return (
    <p className="text-muted tabular-nums">
      {fps === 0 ? 'The scene is still' : `${Math.ceil(fps)} fps`}
    </p>
  )
}
