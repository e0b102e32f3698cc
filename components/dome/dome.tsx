import { useEffect, useState, useSyncExternalStore, type ReactElement } from 'react'
import type { Pass } from '@/components/ui/use-token-connection'
import { serverContent } from '@/lib/render/content'
import { Stage } from '@/lib/render/stage'
import type { ViewOptions } from '@/lib/render/views/view-options'
import { DomeNotices } from './dome-notices'
import { OverlayText } from './overlay-text'
import { PreloadProgress } from './preload-progress'
import { StageCanvas } from './stage-canvas'
import { useHost } from './use-host'

interface DomeProps extends Pass {
  options: ViewOptions
}

export function Dome({ token, reject, options }: DomeProps): ReactElement {
  const [stage] = useState(() => new Stage(serverContent(token), options))
  const { content, failure, preloading, settled } = useSyncExternalStore(
    stage.subscribe,
    stage.getStatus,
  )
  useEffect(() => {
    stage.load()
    return () => stage.unload()
  }, [stage])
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
        quiet={!options.overlay}
        onReconnect={reconnect}
      />
    </main>
  )
}
