import {
  ADMIN_API,
  Login,
  Overview,
  type ServiceDraft,
  type ServiceEdit,
} from '@/lib/protocol/admin'
import { ApiError } from '@/lib/protocol/content'
import type { TokenRole } from '@/lib/protocol/service'

const PATIENCE_MS = 20_000

/** The server knows no such password, or no longer knows this login. */
export class NotSignedIn extends Error {}

export async function signIn(password: string): Promise<string> {
  return Login.parse(await request('POST', 'login', { body: { password } })).key
}

/** The server, as one login sees it. Each failure has a message that is fit to show. */
export class AdminApi {
  constructor(private readonly key: string) {}

  async overview(): Promise<Overview> {
    return Overview.parse(await request('GET', 'overview', { key: this.key }))
  }

  add(draft: ServiceDraft): Promise<void> {
    return this.send('POST', 'services', draft)
  }

  edit(id: string, edit: ServiceEdit): Promise<void> {
    return this.send('PATCH', `services/${id}`, edit)
  }

  rotate(id: string, role: TokenRole): Promise<void> {
    return this.send('POST', `services/${id}/rotate`, { role })
  }

  remove(id: string): Promise<void> {
    return this.send('DELETE', `services/${id}`)
  }

  signOut(): Promise<void> {
    return this.send('DELETE', 'login')
  }

  private async send(method: string, path: string, body?: object): Promise<void> {
    await request(method, path, { key: this.key, body })
  }
}

async function request(
  method: string,
  path: string,
  { key, body }: { key?: string; body?: object },
): Promise<unknown> {
  const response = await fetch(ADMIN_API + path, {
    method,
    headers: {
      'content-type': 'application/json',
      ...(key && { authorization: `Bearer ${key}` }),
    },
    body: JSON.stringify(body),
    // Under the page's own policy, some browsers would give the origin as "null".
    referrerPolicy: 'same-origin',
    signal: AbortSignal.timeout(PATIENCE_MS),
  }).catch(() => {
    throw new Error('The server does not answer. Check that Kupol is running.')
  })

  const reply: unknown = await response.json().catch(() => undefined)
  if (response.ok && reply !== undefined) return reply
  const message =
    ApiError.safeParse(reply).data?.error ?? `The server is not ready (HTTP ${response.status}).`
  throw response.status === 401 ? new NotSignedIn(message) : new Error(message)
}
