import type { ReactElement } from 'react'
import type { Camera, Marker } from '@/lib/protocol/twin'
import { discStyle, share } from './map-space'
import { MARKER_COLOR } from './markers'

export function MarkerDisc({ marker }: { marker: Marker }): ReactElement {
  const { color = MARKER_COLOR, opacity = 1 } = marker
  return (
    <div
      className="absolute aspect-square min-w-1 -translate-1/2 rounded-full"
      style={{ ...discStyle(marker), backgroundColor: color, opacity }}
    />
  )
}

/** The point that the camera looks at, and the way that it faces. */
export function CameraMark({ camera }: { camera: Camera }): ReactElement {
  const { u, v, heading, orbit } = camera
  return (
    <svg
      viewBox="-32 -32 64 64"
      aria-hidden
      className="absolute size-16 -translate-1/2 fill-none stroke-ink drop-shadow-[0_0_2px_black]"
      style={{ left: share(u), top: share(v), rotate: `${heading}deg` }}
    >
      <path d="M0 0-16-25a30 30 0 0 1 32 0z" className="fill-ink/25 stroke-ink/60" />
      <circle r="4" strokeWidth="2" className="fill-night" />
      {orbit !== 0 && <circle r="13" strokeDasharray="2 4" />}
    </svg>
  )
}
