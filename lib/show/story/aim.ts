// Whether a command still means what its sender meant by it.
import type { SessionName } from '@/lib/protocol/directed-room'
import type { Show } from '@/lib/protocol/show-file'
import type { Progress } from '@/lib/protocol/show-progress'
import type { Aim } from '@/lib/protocol/show-request'
import { currentRound } from './rounds'
import { currentScene } from './step'

interface Whereabouts {
  session: SessionName
  progress: Progress
}

/** The time tells a question that was reopened, or a scene come back to, from its earlier self. */
export function momentOf({ session, progress }: Whereabouts): string {
  const round = currentRound(progress)
  const { scene, changedAt } = progress
  return [session.code, scene, round?.number, round?.open, round?.revealed, changedAt].join(' ')
}

export function isStale(aim: Aim, at: Whereabouts, show: Show): boolean {
  const differs = (meant: unknown, actual: unknown): boolean =>
    meant !== undefined && meant !== actual
  return (
    differs(aim.code, at.session.code) ||
    differs(aim.from, currentScene(show, at.progress).id) ||
    differs(aim.round, at.progress.current) ||
    differs(aim.moment, momentOf(at))
  )
}
