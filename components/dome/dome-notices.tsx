import type { ReactElement, ReactNode } from 'react'
import { Button } from '@/components/ui/button'
import { Mark, Wordmark } from '@/components/ui/mark'
import type { ConnectionStatus } from '@/lib/client/connection'
import { Kick } from '@/lib/protocol/relay'
import type { PreloadProgress } from '@/lib/render/datasets/raster-cache'

interface DomeNoticesProps {
  status: ConnectionStatus
  isDisplay: boolean
  drawn: boolean
  failure?: string
  warpProblem?: string
  /** Leaves out what passes by itself. */
  quiet: boolean
  onReconnect: () => void
  onReloadWarp: () => void
}

export function DomeNotices(props: DomeNoticesProps): ReactElement | null {
  const { status, isDisplay, drawn, failure, warpProblem, quiet, onReconnect, onReloadWarp } = props

  if (status.state === 'kicked' && status.reason === Kick.newHost) {
    return (
      <BlockingNotice
        title="Another dome took over"
        action={{ label: 'Show it here', run: onReconnect }}
      >
        The dome page was opened somewhere else, and only one can run the show. Taking it back keeps
        the audience and their votes. To show it on both, add display=1 to this page’s address.
      </BlockingNotice>
    )
  }
  if (status.state === 'kicked') {
    return (
      <BlockingNotice
        title="The dome was disconnected"
        action={{ label: 'Connect again', run: onReconnect }}
      >
        {status.reason}
      </BlockingNotice>
    )
  }
  if (isDisplay && status.state === 'connecting' && status.reason) {
    return (
      <BlockingNotice title="This display cannot join yet">
        {status.reason}. This page keeps trying.
      </BlockingNotice>
    )
  }
  // Connecting anew both loads the city again and has the director resend the scene.
  if (failure && status.state === 'connected') {
    return (
      <BlockingNotice
        title="The city could not be loaded"
        action={{ label: 'Try again', run: onReconnect }}
      >
        {failure}
      </BlockingNotice>
    )
  }
  if (warpProblem && status.state === 'connected') {
    return (
      <BlockingNotice
        title="The mirror has no warp mesh"
        action={{ label: 'Try again', run: onReloadWarp }}
      >
        {warpProblem}
      </BlockingNotice>
    )
  }
  if (!drawn) {
    return (
      <div
        role="status"
        className="fixed inset-0 grid place-content-center justify-items-center gap-3"
      >
        <Mark className="size-12 animate-pulse text-glow" />
        <p className="text-muted">{failure ? 'Waiting for the server…' : 'Loading the city…'}</p>
      </div>
    )
  }
  if (status.state === 'connected' || quiet) return null

  // The very corner, which on a dome master is outside the circle.
  return (
    <p
      role="status"
      className="fixed top-1 left-1 rounded-full bg-night/80 px-2.5 py-0.5 text-xs text-glow"
    >
      {status.state === 'reconnecting' ? 'Reconnecting…' : 'Connecting…'}
    </p>
  )
}

interface BlockingNoticeProps {
  title: string
  children: ReactNode
  action?: { label: string; run: () => void }
}

/** For what stops the dome until somebody acts. */
export function BlockingNotice({ title, children, action }: BlockingNoticeProps): ReactElement {
  return (
    <>
      <div className="fixed inset-0 bg-night/85" />
      {/* Above the operator's panel, which comes out as the mouse heads for the button. */}
      <div
        role="alert"
        className="fixed inset-0 z-10 m-auto flex h-fit max-h-full w-full max-w-md flex-col items-start gap-5 overflow-auto rounded-3xl border border-line bg-night p-8 *:shrink-0"
      >
        <Wordmark />
        <h1 className="font-display text-3xl font-medium">{title}</h1>
        <p className="max-w-full wrap-break-word text-muted">{children}</p>
        {action && (
          <Button tone="primary" size="large" onClick={action.run}>
            {action.label}
          </Button>
        )}
      </div>
    </>
  )
}

/** The datasets' progress, in the very corner, which on a dome master is outside the circle. */
export function PreloadBar({ done, total }: PreloadProgress): ReactElement {
  return (
    <div
      role="progressbar"
      aria-label="Loading datasets"
      aria-valuenow={done}
      aria-valuemax={total}
      className="fixed top-1 right-1 overflow-hidden rounded-lg bg-night/80 text-xs text-muted tabular-nums"
    >
      <p className="px-2.5 py-0.5">
        Datasets {done} of {total}
      </p>
      <div className="h-0.5 bg-glow" style={{ width: `${(done / total) * 100}%` }} />
    </div>
  )
}
