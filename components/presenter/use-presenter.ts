import { useCallback, useEffect, useRef, useState } from 'react'
import { useTokenConnection, type Pass } from '@/components/ui/use-token-connection'
import type { ConnectionStatus } from '@/lib/client/connection'
import type { ListedDisplay } from '@/lib/protocol/displays'
import type { JsonObject } from '@/lib/protocol/json'
import { Listeners } from '@/lib/protocol/listeners'
import { ServerEvent } from '@/lib/protocol/relay'
import { ShowResponse, type ShowRequest } from '@/lib/protocol/show-request'
import { PresenterShowState, ShowPicture } from '@/lib/protocol/show-state'
import { useDisplays } from './displays/use-displays'
import { useGuide, type GuideControls } from './guide/use-guide'
import { PlanHistory } from './plan/plan-history'
import { deadlineBy, NOT_SENT, preconditionOf, type LiveShow, type WithoutType } from './requests'

export type ShowCommand = WithoutType<ShowRequest>

type MessageListener = (message: JsonObject) => void

const NO_REPLY = 'The connection was lost before the server answered.'

export interface Presenter {
  status: ConnectionStatus
  /** For `Authorization: Bearer`. */
  token: string
  /** Stays `null` on a service without a show. */
  show: LiveShow | null
  /** What is on the city. */
  picture: ShowPicture | null
  guide: GuideControls
  displays: ListedDisplay[]
  /** This page's own edits of the plan. */
  planHistory: PlanHistory
  /** Why the latest command failed. Empty if it did not. */
  error: string
  /** A refusal becomes `error`. */
  command: (command: ShowCommand) => void
  /** Resolves to the refusal, or to `''`, for a dialog that shows its own errors. */
  attempt: (command: ShowCommand) => Promise<string>
  /** Any other message, such as a twin request. Returns false if it was not sent. */
  send: (message: object) => boolean
  /** Hears every message. Returns a function that stops it. */
  listen: (listener: MessageListener) => () => void
  dismissError: () => void
  reconnect: () => void
}

export function usePresenter(pass: Pass): Presenter {
  const [show, setShow] = useState<LiveShow | null>(null)
  const [picture, setPicture] = useState<ShowPicture | null>(null)
  const [error, setError] = useState('')
  const [listeners] = useState(() => new Listeners<[JsonObject]>())
  // The director answers commands in the order that it got them.
  const [awaited] = useState<((error: string) => void)[]>([])

  const latest = useRef<LiveShow>(null)

  const connection = useTokenConnection('client', pass, (message) => {
    const state = PresenterShowState.safeParse(message).data
    const projected = ShowPicture.safeParse(message).data
    const response = ShowResponse.safeParse(message).data
    const event = ServerEvent.safeParse(message).data
    if (state) setShow((latest.current = { ...state, receivedAt: performance.now() }))
    // A film's place is as it was when the picture was sent, and runs on by this page's clock.
    const media = projected?.media && { ...projected.media, at: performance.now() }
    if (projected) setPicture({ ...projected, media })
    if (response) awaited.shift()?.(response.error)
    if (event?.type === 'server_error') {
      setError(event.message)
      for (const settle of awaited.splice(0)) settle(event.message)
    }
    listeners.tell(message)
  })

  const { status, send: sendAsIs, reconnect } = connection
  const send = useCallback(
    (message: object) =>
      sendAsIs(latest.current ? { ...message, notAfter: deadlineBy(latest.current) } : message),
    [sendAsIs],
  )

  useEffect(() => {
    if (status.state === 'connected') return
    for (const settle of awaited.splice(0)) settle(NO_REPLY)
  }, [status.state, awaited])

  const [planHistory] = useState(() => new PlanHistory())
  useEffect(() => planHistory.clear(), [planHistory, show?.code, show?.city, show?.rehearsal])

  const listen = listeners.add
  const isOnline = status.state === 'connected'
  const guide = useGuide({ isOnline, send, listen })
  const displays = useDisplays({ isDirected: isOnline && show !== null, send, listen })

  function attempt(command: ShowCommand): Promise<string> {
    const aim = show && preconditionOf(command.action, show)
    if (!send({ type: 'ShowRequest', ...aim, ...command })) return Promise.resolve(NOT_SENT)
    return new Promise((resolve) => awaited.push(resolve))
  }

  return {
    status,
    token: pass.token,
    show,
    picture,
    guide,
    displays,
    planHistory,
    error,
    command: (command) => void attempt(command).then(setError),
    attempt,
    send,
    listen,
    dismissError: () => setError(''),
    reconnect,
  }
}

/** What each part of the dashboard is given. */
export interface PresenterProps {
  presenter: Presenter
  show: LiveShow
}

/** There is a server to hear a command, and a show for it to act on. */
export function canCommand({ status, show }: Presenter): boolean {
  return status.state === 'connected' && Boolean(show?.code)
}
