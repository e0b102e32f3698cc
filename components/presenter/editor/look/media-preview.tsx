import { useEffect, useRef, useState, type ReactElement } from 'react'
import { Notice } from '@/components/ui/notice'
import type { MediaInfo } from '@/lib/protocol/media'
import type { ShownMedia } from '@/lib/protocol/media-cue'
import { errorMessage } from '@/lib/protocol/problem'
import type { MasterPreview } from '@/lib/render/media/master-preview'

/** The altitudes 30° and 60°, as radii of a master that is 200 across. */
const RINGS = [66.7, 33.3]
const SIDE_LABEL = 'absolute text-xs text-muted'

interface MediaPreviewProps {
  /** Give its `url` as the key. */
  info: MediaInfo
  media: ShownMedia
}

/** The dome from below, as the dome's own code draws the cue. */
export function MediaPreview({ info: latest, media }: MediaPreviewProps): ReactElement {
  // The list is polled, and a new object for the same file must not open it again.
  const [info] = useState(latest)
  const holder = useRef<HTMLDivElement>(null)
  const [preview, setPreview] = useState<MasterPreview>()
  const [problem, setProblem] = useState('')

  useEffect(() => {
    const closing = new AbortController()
    // The dashboard needs three.js for nothing else.
    import('@/lib/render/media/master-preview')
      .then(({ MasterPreview }) => MasterPreview.open(info, closing.signal))
      .then((opened) => {
        if (!opened) return
        holder.current?.replaceChildren(opened.canvas)
        setPreview(opened)
      })
      .catch((error: unknown) => closing.signal.aborted || setProblem(errorMessage(error)))
    return () => closing.abort()
  }, [info])
  useEffect(() => preview?.show(media), [preview, media])

  if (problem) return <Notice tone="warning">This browser has no preview. {problem}.</Notice>
  return (
    <figure
      aria-label="How it sits on the dome"
      aria-busy={!preview}
      className="relative mx-auto w-full max-w-88 px-1 py-5"
    >
      <span className={`${SIDE_LABEL} inset-x-0 top-0 text-center`}>Behind the audience</span>
      <div className="relative aspect-square overflow-hidden rounded-full bg-night ring-1 ring-line">
        <div ref={holder} className="*:size-full" />
        <svg aria-hidden viewBox="-100 -100 200 200" className="absolute inset-0">
          <g className="fill-none stroke-ink/25" strokeWidth={0.4}>
            {RINGS.map((radius) => (
              <circle key={radius} r={radius} />
            ))}
            <path d="M-100 0H100M0-100V100" />
          </g>
        </svg>
      </div>
      <span className={`${SIDE_LABEL} inset-x-0 bottom-0 text-center`}>Front</span>
    </figure>
  )
}
