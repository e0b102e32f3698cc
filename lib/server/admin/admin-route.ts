import {
  ADMIN_API,
  Credentials,
  Rotation,
  ServiceDraft,
  ServiceEdit,
  type Overview,
} from '@/lib/protocol/admin'
import { HttpError, sendJson, type Exchange, type Route } from '@/lib/server/http/exchange'
import type { Hub } from '@/lib/server/hub'
import { Gate, type GateOptions } from './gate'
import { readJsonBody } from './json-body'
import { requireSameOrigin } from './same-origin'
import { ServiceDesk } from './service-desk'

export interface AdminOptions extends GateOptions {
  hub: Hub
  publicOrigin: () => string
}

type Reply = object | void
type Endpoint = (exchange: Exchange, id: string) => Promise<Reply> | Reply

const SIGN_IN = 'POST login'

/** Everything that the admin page asks of the server. */
export function adminRoute(options: AdminOptions): Route {
  const { hub, log, publicOrigin } = options
  const gate = new Gate(options)
  const desk = new ServiceDesk(hub, log)

  const endpoints: Record<string, Endpoint> = {
    [SIGN_IN]: async (exchange) => {
      const { password } = await readJsonBody(exchange, Credentials)
      return gate.signIn(exchange, password)
    },
    'DELETE login': (exchange) => gate.signOut(exchange),
    'GET overview': async (): Promise<Overview> => ({
      publicOrigin: publicOrigin(),
      services: await hub.overview(),
    }),
    'POST services': async (exchange) => desk.add(await readJsonBody(exchange, ServiceDraft)),
    'PATCH services/ID': async (exchange, id) =>
      desk.edit(id, await readJsonBody(exchange, ServiceEdit)),
    'DELETE services/ID': (_exchange, id) => desk.remove(id),
    'POST services/ID/rotate': async (exchange, id) => {
      const { role } = await readJsonBody(exchange, Rotation)
      return desk.rotate(id, role)
    },
  }

  async function handle(exchange: Exchange): Promise<void> {
    const { name, id } = endpointOf(exchange)
    requireSameOrigin(exchange.request, publicOrigin())
    if (name !== SIGN_IN) await gate.requireLogin(exchange)

    const endpoint = endpoints[name]
    if (!endpoint) throw new HttpError(404, 'There is no such route.')
    sendJson(exchange.response, 200, (await endpoint(exchange, id)) ?? {})
  }

  return { path: ADMIN_API, handle }
}

function endpointOf({ request, url }: Exchange): { name: string; id: string } {
  const segments = url.pathname.slice(ADMIN_API.length).split('/')
  const path = segments.map((segment, index) => (index === 1 ? 'ID' : segment)).join('/')
  return { name: `${request.method} ${path}`, id: segments[1] ?? '' }
}
