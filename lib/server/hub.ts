import type { Logger } from 'pino'
import type { Show } from '@/lib/protocol/show-file'
import type { Limits } from '@/lib/relay/limits'
import { Relay } from '@/lib/relay/relay'
import type { Clock } from '@/lib/relay/token-bucket'
import { Director } from '@/lib/show/director'
import type { Database } from './storage/database'
import { ServiceStore } from './storage/service-store'
import { SqliteStore } from './storage/sqlite-store'
import { Gateway } from './transport/gateway'

/** How soon a change made with `kupol service` reaches those who are connected. */
const SERVICE_POLL_MS = 250
/** Longer than a command's write, and too short for the room to notice. */
const LOCK_WAIT_MS = 200
const CLOSE_PATIENCE_MS = 1000

export interface HubOptions {
  database: Database
  show: Show
  limits: Limits
  log: Logger
  joinUrl: (code: string) => string
  now: Clock
}

/** The live half of the server: sockets, the relay, the directors and their store. */
export interface Hub {
  services: ServiceStore
  store: SqliteStore
  relay: Relay
  gateway: Gateway
  close(): Promise<void>
}

export function openHub({ database, show, limits, log, joinUrl, now }: HubOptions): Hub {
  const onError = (error: unknown): void => log.error({ err: error }, 'the director failed')

  database.waitForLocks(LOCK_WAIT_MS)
  const services = new ServiceStore(database)
  const store = new SqliteStore(database, Date.now)
  store.watch(() => {
    if (store.failure) log.error({ cause: store.failure }, 'the store cannot write')
    else log.info('the store can write again')
  })

  const relay = new Relay({
    limits,
    store,
    now,
    date: Date.now,
    services: () => services.listOrLastKnown(),
    direct: (stage) => new Director(stage, { show, store, joinUrl, now, onError }),
    report: (event, service) => log.info({ service: service.name }, event),
  })
  const gateway = new Gateway({ limits, log, accept: (socket) => relay.accept(socket) })
  const poll = setInterval(() => relay.syncServices(), SERVICE_POLL_MS)

  async function close(): Promise<void> {
    clearInterval(poll)
    relay.dispose()
    await gateway.close(CLOSE_PATIENCE_MS)
    store.close()
  }

  return { services, store, relay, gateway, close }
}
