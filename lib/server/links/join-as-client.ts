import type { JoinAsClient } from '@/lib/links/link'
import { isJsonObject, parseJson } from '@/lib/protocol/json'
import { guarded } from '@/lib/protocol/problem'
import type { LinkHub } from './link-context'

/** Lets links into the relay by the same door as any client, only without a network between. */
export function clientsOf(
  relay: LinkHub['relay'],
  onError: (error: unknown) => void,
  name = 'Show control',
): JoinAsClient {
  return (token, listener) => {
    if (relay.roleOf(token) !== 'client') return undefined
    const connection = relay.accept({
      address: 'link',
      unsentBytes: 0,
      // A link's fault must not break off a broadcast.
      send: ({ text }) =>
        guarded(() => {
          const message = parseJson(text)
          if (isJsonObject(message)) listener.heard(message)
        }, onError)(),
      // Later, as from a real socket, since the relay is in the middle of letting it go.
      close: () => queueMicrotask(guarded(() => listener.closed(), onError)),
      limitMessageSize: () => {},
    })
    const send = (message: object): void => connection.received(JSON.stringify(message))
    send({ token, name })
    return { send, close: () => connection.closed() }
  }
}
