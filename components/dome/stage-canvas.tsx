import { Canvas, useFrame, useThree } from '@react-three/fiber'
import { memo, useCallback, useEffect, useState, type ReactElement } from 'react'
import type { Stage } from '@/lib/render/stage'
import type { ViewOptions } from '@/lib/render/views/view-options'

/** The city is drawn off screen, with its own depth and anti-aliasing. */
const GL = { alpha: false, antialias: false, depth: false }
/** Any priority above 0 tells fiber to leave the drawing to us. */
const OWN_RENDERING = 1
/** A browser that has not given a lost context back by now will not, so a new canvas is made. */
const RESTORE_PATIENCE_MS = 2000

interface StageCanvasProps {
  stage: Stage
  options: ViewOptions
}

export const StageCanvas = memo(function StageCanvas({
  stage,
  options,
}: StageCanvasProps): ReactElement {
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
      <Drawing stage={stage} onLost={replace} />
    </Canvas>
  )
})

function Drawing({ stage, onLost }: { stage: Stage; onLost: () => void }): null {
  const renderer = useThree((state) => state.gl)
  const invalidate = useThree((state) => state.invalidate)
  useEffect(() => stage.attach(renderer, invalidate), [stage, renderer, invalidate])
  useEffect(() => watchContext(renderer.domElement, onLost), [renderer, onLost])
  useFrame(() => stage.draw(renderer), OWN_RENDERING)
  return null
}

function watchContext(canvas: HTMLCanvasElement, onLost: () => void): () => void {
  const watching = new AbortController()
  let timer: ReturnType<typeof setTimeout> | undefined
  const wait = (): void => void (timer = setTimeout(onLost, RESTORE_PATIENCE_MS))
  canvas.addEventListener('webglcontextlost', wait, watching)
  canvas.addEventListener('webglcontextrestored', () => clearTimeout(timer), watching)
  return () => {
    watching.abort()
    clearTimeout(timer)
  }
}
