import { Canvas, useFrame, useThree } from '@react-three/fiber'
import {
  memo,
  useCallback,
  useEffect,
  useState,
  useSyncExternalStore,
  type ReactElement,
} from 'react'
import type { Pass } from '@/components/ui/use-token-connection'
import { useWakeLock } from '@/components/ui/use-wake-lock'
import { serverContent } from '@/lib/render/content'
import { DomeRenderer } from '@/lib/render/dome-renderer'
import { Speakers } from '@/lib/render/sound/speakers'
import { ThumbnailTaker } from '@/lib/render/thumbnail/thumbnail-taker'
import type { ViewOptions } from '@/lib/render/views/view-options'
import { DomeNotices, PreloadBar } from './dome-notices'
import { OperatorPanel, type ChangeOption } from './operator-panel'
import { OverlayText } from './overlay-text'
import { useDisplayRate } from './use-display-rate'
import { useHost } from './use-host'

/** The same for every page, so that they all make up the same traffic. */
const SEED = 1

interface DomeProps extends Pass {
  options: ViewOptions
  onChange: ChangeOption
}

export function Dome({ token, reject, options, onChange }: DomeProps): ReactElement {
  const [files] = useState(() => serverContent(token))
  const [speakers] = useState(() => new Speakers())
  const [dome] = useState(
    () => new DomeRenderer(files, options, () => performance.now(), SEED, speakers),
  )
  const [thumbnails] = useState(() => new ThumbnailTaker(dome.clock))
  const { content, failure, warpProblem, preloading, settled } = useSyncExternalStore(
    dome.subscribe,
    dome.getStatus,
  )
  useEffect(() => {
    dome.load()
    return () => dome.unload()
  }, [dome])
  const displayFps = useDisplayRate()
  useEffect(
    () => dome.configure({ ...options, fps: options.fps ?? displayFps }),
    [dome, options, displayFps],
  )
  useWakeLock(true)
  const { status, reconnect } = useHost(
    { dome, files, speakers, thumbnails, options },
    { token, reject },
  )
  // Neither a display nor a page that another has taken over from may play beside the host.
  const isHeard = options.sound && !options.display && status.state !== 'kicked'
  useEffect(() => speakers.switch(isHeard), [speakers, isHeard])
  useEffect(() => () => speakers.close(), [speakers])

  return (
    <main data-settled={settled} className="fixed inset-0 overflow-hidden bg-black">
      <DomeCanvas dome={dome} thumbnails={thumbnails} options={options} />
      {content && options.overlay && <OverlayText content={content} />}
      {preloading && options.overlay && <PreloadBar {...preloading} />}
      <DomeNotices
        status={status}
        isDisplay={options.display}
        drawn={content !== undefined}
        failure={failure}
        warpProblem={warpProblem}
        quiet={!options.overlay}
        onReconnect={reconnect}
        onReloadWarp={() => dome.load()}
      />
      <OperatorPanel
        dome={dome}
        files={files}
        speakers={speakers}
        options={options}
        displayFps={displayFps}
        onChange={onChange}
      />
    </main>
  )
}

/** The city is drawn off screen, with its own depth and anti-aliasing. */
const GL = { alpha: false, antialias: false, depth: false }
/** Any priority above 0 tells fiber to leave the drawing to us. */
const OWN_RENDERING = 1
/** A browser that has not given a lost context back by now will not, so a new canvas is made. */
const RESTORE_TIMEOUT_MS = 2000

interface DomeCanvasProps {
  dome: DomeRenderer
  thumbnails: ThumbnailTaker
  options: ViewOptions
}

const DomeCanvas = memo(function DomeCanvas(props: DomeCanvasProps): ReactElement {
  const { options, ...parts } = props
  const [attempt, setAttempt] = useState(0)
  const replace = useCallback(() => setAttempt((before) => before + 1), [])
  const isMaster = options.view === 'dome'
  const fixedSize = isMaster ? options.size : undefined
  const side = isMaster ? (fixedSize ?? '100vmin') : '100%'

  // The wrapper's size decides the pixels. A master is then fitted to the window, whatever its size.
  return (
    <Canvas
      key={attempt}
      aria-hidden
      frameloop="demand"
      gl={GL}
      dpr={fixedSize ? 1 : [1, 2]}
      style={{ width: side, height: side }}
      className={
        isMaster
          ? '**:[canvas]:fixed **:[canvas]:inset-0 **:[canvas]:m-auto **:[canvas]:size-[100vmin]!'
          : undefined
      }
    >
      <Drawing {...parts} onLost={replace} />
    </Canvas>
  )
})

type DrawingProps = Omit<DomeCanvasProps, 'options'> & { onLost: () => void }

function Drawing({ dome, thumbnails, onLost }: DrawingProps): null {
  const renderer = useThree((state) => state.gl)
  const invalidate = useThree((state) => state.invalidate)
  useEffect(() => thumbnails.attach(renderer, invalidate), [thumbnails, renderer, invalidate])
  useEffect(() => dome.attach(renderer, invalidate), [dome, renderer, invalidate])
  useEffect(() => watchContext(renderer.domElement, onLost), [renderer, onLost])
  useFrame(() => {
    dome.draw(renderer)
    if (dome.pipeline) thumbnails.frameDrawn()
  }, OWN_RENDERING)
  return null
}

function watchContext(canvas: HTMLCanvasElement, onLost: () => void): () => void {
  const watching = new AbortController()
  let timer: ReturnType<typeof setTimeout> | undefined
  const wait = (): void => void (timer = setTimeout(onLost, RESTORE_TIMEOUT_MS))
  canvas.addEventListener('webglcontextlost', wait, watching)
  canvas.addEventListener('webglcontextrestored', () => clearTimeout(timer), watching)
  return () => {
    watching.abort()
    clearTimeout(timer)
  }
}
