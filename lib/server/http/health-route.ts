import { open } from 'node:fs/promises'
import { devNull } from 'node:os'
import { explainSystemError } from '@/lib/protocol/system-error'
import type { Awaitable } from '@/lib/server/storage/write-queue'
import { sendJson, type Route } from './exchange'

/** Anyone may read these, so they name no path or address. */
export interface Health {
  /** Why this server cannot run a show just now. */
  failure?: string
  /** What needs mending, though taking the server away would only make it worse. */
  warning?: string
}

export function healthRoute(health: () => Awaitable<Health>): Route {
  return {
    path: '/healthz',
    async handle({ response }) {
      const { failure = await lackOfDescriptors(), warning } = await health()
      if (failure) sendJson(response, 503, { status: 'failing', error: failure })
      else sendJson(response, 200, { status: warning ? 'degraded' : 'ok', warning })
    },
  }
}

/** A checker's connection stays open, so it would not notice that no phone can connect. */
function lackOfDescriptors(): Promise<string | undefined> {
  return open(devNull).then((file) => file.close().then(() => undefined), explainSystemError)
}
