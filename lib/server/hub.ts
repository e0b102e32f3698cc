import type { Logger } from 'pino'
import type { MapFrame } from '@/lib/city/model/map-frame'
import { guarded } from '@/lib/protocol/problem'
import type { Limits } from '@/lib/relay/limits'
import { Relay } from '@/lib/relay/relay'
import type { Clock } from '@/lib/relay/token-bucket'
import { Director } from '@/lib/show/director'
import type { Scenery } from '@/lib/show/scenery'
import type { ShowSource } from '@/lib/show/show-source'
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
  shows: ShowSource
  scenery: Scenery
  /** Stored with each question, so that places outlast a change of city. */
  frame?: () => MapFrame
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

export function openHub(options: HubOptions): Hub {
  const { database, shows, scenery, limits, log, joinUrl, now } = options
  const date = Date.now
  const onError = (error: unknown): void =>
    log.error({ err: error }, 'something failed that nobody was waiting for')

  database.waitForLocks(LOCK_WAIT_MS)
  const services = new ServiceStore(database)
  const store = new SqliteStore(database, date, options.frame)
  store.watch(() => {
    if (store.failure) log.error({ cause: store.failure }, 'the store cannot write')
    else log.info('the store can write again')
  })

  const relay = new Relay({
    limits,
    store,
    now,
    date,
    onError,
    services: () => services.listOrLastKnown(),
    direct: (stage) => new Director(stage, { shows, store, scenery, joinUrl, now, date, onError }),
    report: (event, service) => log.info({ service: service.name }, event),
  })
  const gateway = new Gateway({ limits, log, accept: (socket) => relay.accept(socket) })
  const poll = setInterval(
    guarded(() => relay.syncServices(), onError),
    SERVICE_POLL_MS,
  )

  async function close(): Promise<void> {
    clearInterval(poll)
    relay.dispose()
    await gateway.close(CLOSE_PATIENCE_MS)
    store.close()
  }

  return { services, store, relay, gateway, close }
}
