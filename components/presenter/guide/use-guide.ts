import { useCallback, useEffect, useState } from 'react'
import { NOT_SENT } from '@/components/presenter/requests'
import { GuideResponse, PresenterGuideState } from '@/lib/protocol/guide'
import type { JsonObject } from '@/lib/protocol/json'
import { Talk, type GuideCommand } from './talk'

export interface GuideControls {
  state: PresenterGuideState | null
  /** Why the latest command was refused. */
  refusal: string
  order: (order: GuideCommand) => void
  talk: Talk
}

interface GuideConnection {
  isOnline: boolean
  send: (message: object) => boolean
  listen: (listener: (message: JsonObject) => void) => () => void
}

/** This hook lives as long as the dashboard, so that an open microphone outlasts a change of tab. */
export function useGuide({ isOnline, send, listen }: GuideConnection): GuideControls {
  const [state, setState] = useState<PresenterGuideState | null>(null)
  const [refusal, setRefusal] = useState('')
  const order = useCallback(
    (given: GuideCommand) => {
      if (!send({ type: 'GuideRequest', ...given })) setRefusal(NOT_SENT)
    },
    [send],
  )
  const [talk] = useState(() => new Talk(order))

  useEffect(() => {
    let before: PresenterGuideState | undefined
    return listen((message) => {
      const response = GuideResponse.safeParse(message).data
      if (response) setRefusal(response.error)
      if (response?.error && response.action === 'listen') talk.drop()
      const heard = message.type === 'GuideState' && PresenterGuideState.safeParse(message).data
      if (!heard) return
      if (hasStoppedListening(before, heard)) talk.stop()
      setState((before = heard))
    })
  }, [listen, talk])

  useEffect(() => {
    if (!isOnline) talk.drop()
  }, [isOnline, talk])
  useEffect(() => () => talk.close(), [talk])

  return { state, refusal, order, talk }
}

/** A held button is let be, since the state after one press may arrive during the next. */
function hasStoppedListening(
  before: PresenterGuideState | undefined,
  now: PresenterGuideState,
): boolean {
  return !now.microphone && (before?.microphone === 'open' || now.error !== '')
}
