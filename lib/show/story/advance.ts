import type { SessionName } from '@/lib/protocol/directed-room'
import type { Show } from '@/lib/protocol/show-file'
import type { Progress } from '@/lib/protocol/show-progress'
import type { StoryRequest, Aim } from '@/lib/protocol/show-request'
import { type StepResult, type StepContext, currentRound, currentScene } from './progress'
import { ask, close, dismiss, open, reset, reveal, setTimer } from './questions'
import { back, forward, jump } from './scenes'

/** The story's reducer: what a presenter's request makes of the progress, and its cues. */
export function advance(
  progress: Progress,
  request: StoryRequest,
  context: StepContext,
): StepResult {
  switch (request.action) {
    case 'next':
      return forward(progress, context)
    case 'previous':
      return back(progress, context)
    case 'goto':
      return jump(progress, request.scene, context)
    case 'open':
      return open(progress, context)
    case 'ask':
      return ask(progress, request.question, context)
    case 'close':
      return close(progress, request.tieBreak, context)
    case 'reveal':
      return reveal(progress, request.tieBreak, context)
    case 'reset':
      return reset(progress, context)
    case 'timer':
      return setTimer(progress, request.seconds, context)
    case 'dismiss':
      return dismiss(progress, context)
  }
}

interface RunPosition {
  session: SessionName
  progress: Progress
}

/** The time tells a question that was reopened, or a scene come back to, from its earlier self. */
export function momentOf({ session, progress }: RunPosition): string {
  const round = currentRound(progress)
  const { scene, changedAt } = progress
  return [session.code, scene, round?.number, round?.open, round?.revealed, changedAt].join(' ')
}

export function isStale(aim: Aim, at: RunPosition, show: Show): boolean {
  const differs = (meant: unknown, actual: unknown): boolean =>
    meant !== undefined && meant !== actual
  return (
    differs(aim.code, at.session.code) ||
    differs(aim.from, currentScene(show, at.progress).id) ||
    differs(aim.round, at.progress.current) ||
    differs(aim.moment, momentOf(at))
  )
}
