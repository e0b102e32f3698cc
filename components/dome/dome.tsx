import { Canvas, useFrame, useThree } from '@react-three/fiber'
import {
  memo,
  useCallback,
  useEffect,
  useState,
  useSyncExternalStore,
  type ReactElement,
} from 'react'
import type { LiveConnection } from '@/components/ui/use-connection'
import { useTokenConnection, type Pass } from '@/components/ui/use-token-connection'
import { useWakeLock } from '@/components/ui/use-wake-lock'
import { DIRECTOR_USER } from '@/lib/protocol/directed-room'
import { HostShowState, ShowReactions } from '@/lib/protocol/show-state'
import { serverContent, type Content } from '@/lib/render/content'
import { DomeRenderer } from '@/lib/render/dome-renderer'
import { GuideHost } from '@/lib/render/guide/guide-host'
import { DomeSound } from '@/lib/render/sound/dome-sound'
import { Speakers } from '@/lib/render/sound/speakers'
import { TwinHost } from '@/lib/render/twin-host'
import type { ViewOptions } from '@/lib/render/views/view-options'
import { DomeNotices, PreloadBar } from './dome-notices'
import { OperatorPanel, type ChangeOption } from './operator-panel'
import { OverlayText } from './overlay-text'
import { useDisplayRate } from './use-display-rate'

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
  const { status, reconnect } = useHost({ dome, files, speakers }, { token, reject })
  // A page that another has taken over from must not play on beside it.
  const isHeard = options.sound && status.state !== 'kicked'
  useEffect(() => speakers.switch(isHeard), [speakers, isHeard])
  useEffect(() => () => speakers.close(), [speakers])

  return (
    <main data-settled={settled} className="fixed inset-0 overflow-hidden bg-black">
      <DomeCanvas dome={dome} options={options} />
      {content && options.overlay && <OverlayText content={content} />}
      {preloading && options.overlay && <PreloadBar {...preloading} />}
      <DomeNotices
        status={status}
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

interface HostParts {
  dome: DomeRenderer
  files: Content
  speakers: Speakers
}

/** Connects as the host, and passes what arrives on to the renderer and the speakers. */
function useHost({ dome, files, speakers }: HostParts, pass: Pass): LiveConnection {
  const [host] = useState(() => new TwinHost(dome))
  const [hasDirector, setHasDirector] = useState(false)
  const [guide] = useState(() => new GuideHost(dome, speakers))
  const [sound] = useState(
    () => new DomeSound(files, speakers, dome.clock, (text) => dome.showCaption(text)),
  )
  const connection = useTokenConnection('host', pass, (message) => {
    // Only the director's own messages come without a sender's role.
    const show = message.role === undefined && HostShowState.safeParse(message).data
    const reactions = message.role === undefined && ShowReactions.safeParse(message).data
    if (message.role === undefined) guide.receive(message)
    if (show) setHasDirector(true)
    if (show) sound.follow(show)
    else sound.receive(message)
    if (show) dome.showAudience(show)
    else if (reactions) dome.showReactions(reactions.counts)
    else host.receive(message)
  })

  const { status, send } = connection
  useEffect(() => host.replyWith(send), [host, send])
  useEffect(() => guide.replyWith(send), [guide, send])
  useEffect(() => sound.reportWith((news) => send({ ...news, user: DIRECTOR_USER })), [sound, send])

  // To the director alone, since clients count on one reply to each request.
  useEffect(() => {
    if (hasDirector) return dome.lateResponses.add((news) => send({ ...news, user: DIRECTOR_USER }))
  }, [dome, send, hasDirector])

  useEffect(() => {
    if (status.state === 'connected') dome.followCity()
    else sound.rejoin()
  }, [dome, sound, status.state])

  return connection
}

/** The city is drawn off screen, with its own depth and anti-aliasing. */
const GL = { alpha: false, antialias: false, depth: false }
/** Any priority above 0 tells fiber to leave the drawing to us. */
const OWN_RENDERING = 1
/** A browser that has not given a lost context back by now will not, so a new canvas is made. */
const RESTORE_TIMEOUT_MS = 2000

interface DomeCanvasProps {
  dome: DomeRenderer
  options: ViewOptions
}

const DomeCanvas = memo(function DomeCanvas({ dome, options }: DomeCanvasProps): ReactElement {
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
      <Drawing dome={dome} onLost={replace} />
    </Canvas>
  )
})

function Drawing({ dome, onLost }: { dome: DomeRenderer; onLost: () => void }): null {
  const renderer = useThree((state) => state.gl)
  const invalidate = useThree((state) => state.invalidate)
  useEffect(() => dome.attach(renderer, invalidate), [dome, renderer, invalidate])
  useEffect(() => watchContext(renderer.domElement, onLost), [renderer, onLost])
  useFrame(() => dome.draw(renderer), OWN_RENDERING)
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
