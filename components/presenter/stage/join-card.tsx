import { useMemo, type ReactElement } from 'react'
import { encode } from 'uqr'

const QUIET_ZONE = 3

/** The dome's QR code, for trying it before the doors open and for showing to a latecomer. */
export function JoinCard({ joinUrl }: { joinUrl: string }): ReactElement {
  const { size, path } = useMemo(() => drawQr(joinUrl), [joinUrl])

  return (
    <section className="flex items-center gap-6 rounded-3xl border border-line bg-panel p-5 max-sm:flex-col">
      <svg
        role="img"
        aria-label="QR code for joining"
        viewBox={`0 0 ${size} ${size}`}
        shapeRendering="crispEdges"
        className="size-36 shrink-0 rounded-xl bg-muted fill-night"
      >
        <path d={path} />
      </svg>
      <div>
        <h2 className="font-display text-xl font-medium">The doors are open</h2>
        <p className="mt-2 text-muted">
          Guests scan this on the dome, or go to{' '}
          <span className="text-ink">{new URL(joinUrl).host}</span> and type the code.
        </p>
      </div>
    </section>
  )
}

function drawQr(text: string): { size: number; path: string } {
  const { size, data } = encode(text, { border: QUIET_ZONE })
  const squares = data.flatMap((row, y) => row.map((dark, x) => (dark ? `M${x} ${y}h1v1h-1z` : '')))
  return { size, path: squares.join('') }
}
