import { useEffect, useState, useSyncExternalStore, type ReactElement } from 'react'
import type { Pass } from '@/components/ui/use-token-connection'
import { useWakeLock } from '@/components/ui/use-wake-lock'
import { serverContent } from '@/lib/render/content'
import { Stage } from '@/lib/render/stage'
import type { ViewOptions } from '@/lib/render/views/view-options'
import { DomeNotices } from './dome-notices'
import { OperatorPanel } from './operator-panel'
import { OverlayText } from './overlay-text'
import { PreloadProgress } from './preload-progress'
import { StageCanvas } from './stage-canvas'
import { useHost } from './use-host'
import type { ChangeOption } from './use-view-options'

/** The same for every page, so that they all make up the same traffic. */
const SEED = 1

interface DomeProps extends Pass {
  options: ViewOptions
  onChange: ChangeOption
}

export function Dome({ token, reject, options, onChange }: DomeProps): ReactElement {
  const [files] = useState(() => serverContent(token))
  const [stage] = useState(() => new Stage(files, options, () => performance.now(), SEED))
  const { content, failure, warpProblem, preloading, settled } = useSyncExternalStore(
    stage.subscribe,
    stage.getStatus,
  )
  useEffect(() => {
    stage.load()
    return () => stage.unload()
  }, [stage])
  useEffect(() => stage.configure(options), [stage, options])
  useWakeLock(true)
  const { status, reconnect } = useHost(stage, { token, reject })

  return (
    <main data-settled={settled} className="fixed inset-0 overflow-hidden bg-black">
      <StageCanvas stage={stage} options={options} />
      {content && options.overlay && <OverlayText content={content} />}
      {preloading && options.overlay && <PreloadProgress {...preloading} />}
      <DomeNotices
        status={status}
        drawn={content !== undefined}
        failure={failure}
        warpProblem={warpProblem}
        quiet={!options.overlay}
        onReconnect={reconnect}
        onReloadWarp={() => stage.load()}
      />
      <OperatorPanel stage={stage} files={files} options={options} onChange={onChange} />
    </main>
  )
}
