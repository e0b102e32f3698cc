import { useEffect, useReducer, useState } from 'react'
import { useConnection } from '@/components/ui/use-connection'
import type { ConnectionStatus } from '@/lib/client/connection'
import { AnswerResponse } from '@/lib/protocol/answer'
import type { AnswerRequest } from '@/lib/protocol/guest-request'
import { GuestShowState } from '@/lib/protocol/guest-state'
import { createBallot, reduceBallot, unacknowledged, type Answer, type Ballot } from './ballot'
import { deviceSecret, recallAnswer, rememberAnswer, type Seat } from './memory'

const RESEND_MS = 1500

interface Guest {
  status: ConnectionStatus
  /** Stays `null` on a service without a show. */
  show: GuestShowState | null
  ballot: Ballot
  answer: (answer: Answer) => void
  dismissMissed: () => void
}

/** Takes part in one show: follows its state, and sees every answer through to a reply. */
export function useGuest({ code, name }: Seat): Guest {
  const [device] = useState(deviceSecret)
  const [show, setShow] = useState<GuestShowState | null>(null)
  const [ballot, dispatch] = useReducer(reduceBallot, code, () => createBallot(recallAnswer(code)))

  const { status, send } = useConnection({ token: code, name, device }, (message) => {
    const reply = AnswerResponse.safeParse(message).data
    if (reply) return dispatch({ type: 'reply', reply })

    const state = GuestShowState.safeParse(message).data
    if (!state) return
    setShow(state)
    dispatch({ type: 'question', question: state.question })
  })

  const connected = status.state === 'connected'
  useEffect(() => dispatch({ type: 'connection', online: connected }), [connected])

  const pending = unacknowledged(ballot)
  useEffect(() => rememberAnswer(code, pending), [code, pending])

  const { online, sending } = ballot
  useEffect(() => {
    if (!online || !sending) return
    const request: AnswerRequest = { type: 'AnswerRequest', ...sending }
    send(request)
    const timer = setInterval(() => send(request), RESEND_MS)
    return () => clearInterval(timer)
  }, [online, sending, send])

  return {
    status,
    show,
    ballot,
    answer: (answer) => dispatch({ type: 'tap', answer }),
    dismissMissed: () => dispatch({ type: 'dismiss' }),
  }
}
