import type { ReactElement } from 'react'
import { Mark } from '@/components/ui/mark'
import type { ConnectionStatus } from '@/lib/client/connection'
import { Kick } from '@/lib/protocol/relay'
import { Notice } from './notice'

interface DomeNoticesProps {
  status: ConnectionStatus
  drawn: boolean
  failure?: string
  warpProblem?: string
  /** Leaves out what passes by itself. */
  quiet: boolean
  onReconnect: () => void
  onReloadWarp: () => void
}

export function DomeNotices(props: DomeNoticesProps): ReactElement | null {
  const { status, drawn, failure, warpProblem, quiet, onReconnect, onReloadWarp } = props

  if (status.state === 'kicked' && status.reason === Kick.newHost) {
    return (
      <Notice title="Another dome took over" action={{ label: 'Show it here', run: onReconnect }}>
        The dome page was opened somewhere else, and only one can run the show. Taking it back keeps
        the audience and their votes.
      </Notice>
    )
  }
  if (status.state === 'kicked') {
    return (
      <Notice
        title="The dome was disconnected"
        action={{ label: 'Connect again', run: onReconnect }}
      >
        {status.reason}
      </Notice>
    )
  }
  // Connecting anew both loads the city again and has the director resend the scene.
  if (failure && status.state === 'connected') {
    return (
      <Notice
        title="The city could not be loaded"
        action={{ label: 'Try again', run: onReconnect }}
      >
        {failure}
      </Notice>
    )
  }
  if (warpProblem && status.state === 'connected') {
    return (
      <Notice
        title="The mirror has no warp mesh"
        action={{ label: 'Try again', run: onReloadWarp }}
      >
        {warpProblem}
      </Notice>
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
