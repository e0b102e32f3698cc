import { useEffect, useState } from 'react'
import type { DeskProps } from '@/components/presenter/use-presenter'
import { FindGuestsResponse } from '@/lib/protocol/show-request'
import type { GuestName } from '@/lib/protocol/show-state'

const REFRESH_MS = 1000

/** The guests whose names have this in them, kept fresh. `undefined` until the server has answered. */
export function useGuestSearch(
  { send, listen }: DeskProps['presenter'],
  name: string,
): GuestName[] | undefined {
  const [found, setFound] = useState<GuestName[]>()
  if (!name && found) setFound(undefined)

  useEffect(() => {
    if (!name) return
    const stopListening = listen((message) => {
      const reply = FindGuestsResponse.safeParse(message).data
      if (reply?.name === name) setFound(reply.guests)
    })
    const ask = (): boolean => send({ type: 'FindGuestsRequest', name })
    const asker = setInterval(ask, REFRESH_MS)
    ask()
    return () => {
      clearInterval(asker)
      stopListening()
    }
  }, [name, send, listen])

  return found
}
