import { useEffect, useState } from 'react'
import { DisplayList, type DisplayListRequest, type ListedDisplay } from '@/lib/protocol/displays'
import type { JsonObject } from '@/lib/protocol/json'

interface DisplaysConnection {
  /** There is a director to hear the request. Without one it would reach the host. */
  isDirected: boolean
  send: (message: object) => boolean
  listen: (listener: (message: JsonObject) => void) => () => void
}

/** The pages that follow the dome, in order of arrival. */
export function useDisplays({ isDirected, send, listen }: DisplaysConnection): ListedDisplay[] {
  const [displays, setDisplays] = useState<ListedDisplay[]>([])

  useEffect(() => {
    if (!isDirected) return
    const stopListening = listen((message) => {
      const list = message.type === 'DisplayList' && DisplayList.safeParse(message).data
      if (list) setDisplays(list.displays)
    })
    send({ type: 'DisplayListRequest' } satisfies DisplayListRequest)
    return () => {
      stopListening()
      setDisplays([])
    }
  }, [isDirected, send, listen])

  return displays
}
