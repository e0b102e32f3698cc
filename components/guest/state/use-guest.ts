import { createContext, useEffect, useMemo, useReducer, useRef, useState } from 'react'
import * as z from 'zod/mini'
import { useConnection } from '@/components/ui/use-connection'
import type { ConnectionStatus } from '@/lib/client/connection'
import { AnswerResponse } from '@/lib/protocol/answer'
import type { GuestRequest } from '@/lib/protocol/guest-request'
import { GuestShowState, GuestState } from '@/lib/protocol/guest-state'
import { GuideCaption } from '@/lib/protocol/guide-caption'
import { PostResponse, UpvoteResponse } from '@/lib/protocol/participation'
import { GuestPlan, PreviewResponse, type Footprint } from '@/lib/protocol/plan-view'
import {
  createBallot,
  recallAnswer,
  reduceBallot,
  rememberAnswer,
  unacknowledged,
  type BallotEvent,
  type BallotState,
} from './ballot'
import { deviceSecret, type GuestSeat } from './identity'
import {
  createOutbox,
  recallUnsent,
  reduceOutbox,
  rememberUnsent,
  type Outbox,
  type OutboxEvent,
} from './outbox'

const Heard = z.discriminatedUnion('type', [
  GuestShowState,
  GuestState,
  GuideCaption,
  AnswerResponse,
  PostResponse,
  UpvoteResponse,
  GuestPlan,
  PreviewResponse,
])

/** The `city` of the show's state. */
export const CityOnShow = createContext<string | undefined>(undefined)

/** `isOld` from when the connection that told of it is lost. */
const NO_PLAN = { footprints: [] as Footprint[], isOld: false }

export interface GuestSession {
  status: ConnectionStatus
  /** Stays `null` on a service without a show. `heardAt` is its `performance.now()`. */
  show: (GuestShowState & { heardAt: number }) | null
  own: GuestState | null
  caption: GuideCaption | null
  /** The ground that the plan's latest changes take. */
  footprints: Footprint[]
  /** The latest to arrive, which may be of a place that the guest has since left. */
  preview: PreviewResponse | null
  ballot: BallotState
  outbox: Outbox
  tellBallot: (event: BallotEvent) => void
  tellOutbox: (event: OutboxEvent) => void
  /** For what gets no reply. */
  send: (request: object) => void
}

/** Takes part in one show: follows its state, and sees every answer and post through to a reply. */
export function useGuest({ code, name }: GuestSeat): GuestSession {
  const [device] = useState(deviceSecret)
  const [show, setShow] = useState<GuestSession['show']>(null)
  const [own, setOwn] = useState<GuestState | null>(null)
  const [caption, setCaption] = useState<GuideCaption | null>(null)
  const [plan, setPlan] = useState(NO_PLAN)
  const [preview, setPreview] = useState<PreviewResponse | null>(null)
  const [ballot, tellBallot] = useReducer(reduceBallot, code, () =>
    createBallot(recallAnswer(code)),
  )
  const [outbox, tellOutbox] = useReducer(reduceOutbox, code, () =>
    createOutbox(recallUnsent(code)),
  )

  const { status, send } = useConnection({ token: code, name, device }, (message) => {
    const heard = Heard.safeParse(message).data
    switch (heard?.type) {
      case 'ShowState':
        setShow({ ...heard, heardAt: performance.now() })
        // A new connection is told of the plan only if it has something in it.
        setPlan((last) => (last.isOld ? NO_PLAN : last))
        return tellBallot({ type: 'question', question: heard.question })
      case 'GuestState':
        setOwn(heard)
        return tellOutbox({ type: 'state' })
      case 'GuideCaption':
        return setCaption(heard)
      case 'GuestPlan':
        return setPlan({ footprints: heard.footprints, isOld: false })
      case 'PreviewResponse':
        return setPreview(heard)
      case 'AnswerResponse':
        return tellBallot({ type: 'reply', reply: heard })
      case 'PostResponse':
      case 'UpvoteResponse':
        return tellOutbox({ type: 'reply', reply: heard })
      case undefined:
    }
  })

  const connected = status.state === 'connected'
  // The end of a caption may be announced while the phone is away.
  if (!connected && caption) setCaption(null)
  const { footprints, isOld } = plan
  if (!connected && !isOld) setPlan({ footprints, isOld: true })
  useEffect(() => tellBallot({ type: 'connection', online: connected }), [connected])

  const pending = unacknowledged(ballot)
  useEffect(() => rememberAnswer(code, pending), [code, pending])
  useEffect(() => rememberUnsent(code, outbox), [code, outbox])

  const { online, sending } = ballot
  const answer = useMemo<GuestRequest | null>(
    () => sending && { type: 'AnswerRequest', ...sending },
    [sending],
  )
  useDelivery(online ? answer : null, send)
  useDelivery(online ? (outbox.queue[0] ?? null) : null, send)

  return {
    status,
    show,
    own,
    caption,
    footprints,
    preview,
    ballot,
    outbox,
    tellBallot,
    tellOutbox,
    send,
  }
}

/** Twelve a second, which leaves room for the heartbeat within the relay's limit of twenty. */
const GAP_MS = 80
const RESEND_MS = 1500

/** Sends `request`, paced, and again and again until it is replaced or is `null`. */
export function useDelivery(
  request: object | null,
  send: (message: object) => void,
  gapMs = GAP_MS,
): void {
  const lastSent = useRef(-Infinity)

  useEffect(() => {
    if (!request) return
    let timer: ReturnType<typeof setTimeout>
    const deliver = (): void => {
      lastSent.current = performance.now()
      send(request)
      timer = setTimeout(deliver, RESEND_MS)
    }
    const wait = lastSent.current + gapMs - performance.now()
    if (wait > 0) timer = setTimeout(deliver, wait)
    else deliver()
    return () => clearTimeout(timer)
  }, [request, send, gapMs])
}
