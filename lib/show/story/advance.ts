import type { Progress } from '@/lib/protocol/show-progress'
import type { StoryRequest } from '@/lib/protocol/show-request'
import { ask, close, dismiss, open, reset, reveal, setTimer } from './questions'
import { back, forward, jump } from './scenes'
import type { Outcome, Setting } from './step'

/** The story's reducer: what a presenter's request makes of the progress, and its cues. */
export function advance(progress: Progress, request: StoryRequest, setting: Setting): Outcome {
  switch (request.action) {
    case 'next':
      return forward(progress, setting)
    case 'previous':
      return back(progress, setting)
    case 'goto':
      return jump(progress, request.scene, setting)
    case 'open':
      return open(progress, setting)
    case 'ask':
      return ask(progress, request.question, setting)
    case 'close':
      return close(progress, request.tieBreak, setting)
    case 'reveal':
      return reveal(progress, request.tieBreak, setting)
    case 'reset':
      return reset(progress, setting)
    case 'timer':
      return setTimer(progress, request.seconds, setting)
    case 'dismiss':
      return dismiss(progress, setting)
  }
}
