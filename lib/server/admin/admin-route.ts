import type { IncomingMessage } from 'node:http'
import type { Logger } from 'pino'
import type * as z from 'zod'
import {
  ADMIN_API,
  Credentials,
  Rotation,
  ServiceDraft,
  ServiceEdit,
  type Overview,
} from '@/lib/protocol/admin'
import { parseJson } from '@/lib/protocol/json'
import { describeProblem, errorMessage, UserError } from '@/lib/protocol/problem'
import type { Service, TokenRole } from '@/lib/protocol/service'
import { explainSystemError, logged } from '@/lib/protocol/system-error'
import {
  HttpError,
  readBytes,
  sendJson,
  type Exchange,
  type Route,
} from '@/lib/server/http/exchange'
import type { Hub } from '@/lib/server/hub'
import type { Awaitable } from '@/lib/server/storage/write-queue'
import { AdminAuth, type AdminAuthOptions } from './auth'

interface AdminOptions extends AdminAuthOptions {
  hub: Hub
  publicOrigin: () => string
}

type AdminReply = object | void
type Endpoint = (exchange: Exchange, id: string) => Promise<AdminReply> | AdminReply

const SIGN_IN = 'POST login'

/** Everything that the admin page asks of the server. */
export function adminRoute(options: AdminOptions): Route {
  const { hub, log, publicOrigin } = options
  const auth = new AdminAuth(options)
  const services = new ServiceAdmin(hub, log)

  const endpoints: Record<string, Endpoint> = {
    [SIGN_IN]: async (exchange) => {
      const { password } = await readJsonBody(exchange, Credentials)
      return auth.signIn(exchange, password)
    },
    'DELETE login': (exchange) => auth.signOut(exchange),
    'GET overview': async (): Promise<Overview> => ({
      publicOrigin: publicOrigin(),
      services: await hub.overview(),
    }),
    'POST services': async (exchange) => services.add(await readJsonBody(exchange, ServiceDraft)),
    'PATCH services/ID': async (exchange, id) =>
      services.edit(id, await readJsonBody(exchange, ServiceEdit)),
    'DELETE services/ID': (_exchange, id) => services.remove(id),
    'POST services/ID/rotate': async (exchange, id) => {
      const { role } = await readJsonBody(exchange, Rotation)
      return services.rotate(id, role)
    },
  }

  async function handle(exchange: Exchange): Promise<void> {
    const { name, id } = endpointOf(exchange)
    requireSameOrigin(exchange.request, publicOrigin())
    if (name !== SIGN_IN) await auth.requireLogin(exchange)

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

const MAX_BYTES = 4096

async function readJsonBody<Body>(exchange: Exchange, schema: z.ZodType<Body>): Promise<Body> {
  // No form can send this type, and another site's script must first ask, and is refused.
  if (!/^application\/json *(;|$)/i.test(exchange.request.headers['content-type'] ?? '')) {
    throw new HttpError(415, 'The body must be sent as application/json.')
  }
  const json = parseJson(new TextDecoder().decode(await readBytes(exchange, MAX_BYTES)))
  if (json === undefined) throw new HttpError(400, 'The body is not JSON.')
  const parsed = schema.safeParse(json)
  if (!parsed.success) throw new HttpError(400, describeProblem(parsed.error))
  return parsed.data
}

/** Refuses what a browser sends for another site's page. Other programs name no origin. */
function requireSameOrigin(request: IncomingMessage, publicOrigin: string): void {
  if (isSameOrigin(request, publicOrigin)) return
  throw new HttpError(
    403,
    'This request came from another site. Behind a proxy, give its address to --public-url.',
  )
}

function isSameOrigin({ headers }: IncomingMessage, publicOrigin: string): boolean {
  // The browser's own verdict, which no proxy confuses. It is not sent over plain http.
  const site = headers['sec-fetch-site']
  if (site !== undefined) return site === 'same-origin' || site === 'none'

  const { origin } = headers
  if (origin === undefined || origin === publicOrigin) return true
  // A page can set neither of these headers, so they need no trusted proxy.
  const hosts = [headers.host, headers['x-forwarded-host']]
  return URL.canParse(origin) && hosts.includes(new URL(origin).host)
}

/** What an administrator can do. A change has reached the relay by the time it returns. */
class ServiceAdmin {
  constructor(
    private readonly hub: Hub,
    private readonly log: Logger,
  ) {}

  add(draft: ServiceDraft): Promise<Service> {
    return this.apply('service added', () => this.hub.services.add(draft))
  }

  async edit(id: string, edit: ServiceEdit): Promise<Service> {
    await this.find(id)
    return this.apply('service changed', () => this.hub.services.update(id, edit))
  }

  async rotate(id: string, role: TokenRole): Promise<Service> {
    await this.find(id)
    return this.apply(`${role} token rotated`, () => this.hub.services.rotate(id, [role]))
  }

  async remove(id: string): Promise<void> {
    const service = await this.find(id)
    await this.apply('service removed', async () => {
      await this.hub.services.remove(id)
      return service
    })
  }

  private async find(id: string): Promise<Service> {
    const service = (await this.hub.services.list()).find((known) => known.id === id)
    if (!service) throw new HttpError(404, 'That service no longer exists.')
    return service
  }

  private async apply(event: string, write: () => Awaitable<Service>): Promise<Service> {
    const service = await this.save(write)
    this.hub.relay.syncServices()
    this.log.info({ service: service.name }, event)
    return service
  }

  private async save(write: () => Awaitable<Service>): Promise<Service> {
    try {
      return await write()
    } catch (error) {
      const advice = explainSystemError(error)
      if (!advice && error instanceof UserError) throw error
      this.log.error(logged(error), 'a service could not be saved')
      throw new HttpError(503, `The change could not be saved: ${advice ?? errorMessage(error)}`)
    }
  }
}
