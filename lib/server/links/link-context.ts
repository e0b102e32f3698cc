import type { Logger } from 'pino'
import type { JoinAsClient } from '@/lib/links/link'
import type { RasterInfo } from '@/lib/protocol/content'
import { isJsonObject, parseJson } from '@/lib/protocol/json'
import { guarded } from '@/lib/protocol/problem'
import type { Service } from '@/lib/protocol/service'
import type { Relay } from '@/lib/relay/relay'
import type { Bus } from '@/lib/server/bus'
import type { StoredCity } from '@/lib/server/cities/city-folders'

/** All that links may use of the hub. */
interface LinkHub {
  relay: Pick<Relay, 'accept' | 'roleOf' | 'serviceOfClient'>
  services: { listOrLastKnown(): readonly Service[] }
  bus: Bus
}

export interface LinkContext {
  /** The address to listen on. */
  host: string
  packageRoot: string
  log: Logger
  /** Not yet there while the hub is being made, which is when its first directors make their plugins. */
  hub: () => LinkHub
  city: () => StoredCity
  rasters: () => Promise<RasterInfo[]>
  publicOrigin: () => string
}

/** Lets links into the relay like any other client, only without a network between. */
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
          if (isJsonObject(message)) listener.received(message)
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
