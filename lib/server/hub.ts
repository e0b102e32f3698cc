import type { LiveService } from '@/lib/protocol/admin'
import { guarded } from '@/lib/protocol/problem'
import type { Relay } from '@/lib/relay/relay'
import { localBus, type Bus } from './bus'
import { attendanceOf, faultLogger, openRelay, type HubOptions } from './hub-relay'
import { damageLogger } from './storage/damage'
import type { Services } from './storage/installation'
import type { SqliteInstallation } from './storage/sqlite-installation'
import { SqliteStore } from './storage/sqlite-store'
import type { Awaitable } from './storage/write-queue'
import { Gateway } from './transport/gateway'

/** How soon a change made with `kupol service` reaches those who are connected. */
const SERVICE_POLL_MS = 250
/** Longer than a command's write, and too short for the room to notice. */
const LOCK_WAIT_MS = 200

/** The live half of the server: sockets, the relay, the directors and their store. */
export interface Hub {
  services: Services
  store: { readonly failure: string | undefined }
  /** Its `rooms` are those that this server directs. */
  relay: Pick<Relay, 'accept' | 'roleOf' | 'roomOf' | 'serviceOfClient' | 'syncServices' | 'rooms'>
  gateway: Gateway
  bus: Bus
  /** Every service, and who is in it. */
  overview(): Awaitable<LiveService[]>
  close(): Promise<void>
}

/** The hub of a server that works alone. */
export function openHub({ database, services }: SqliteInstallation, options: HubOptions): Hub {
  const { limits, log } = options
  database.waitForLocks(LOCK_WAIT_MS)
  const store = new SqliteStore(database, Date.now, options.frame, damageLogger(log))
  const relay = openRelay(options, store, { services: () => services.listOrLastKnown() })
  const gateway = new Gateway({ limits, log, accept: (socket) => relay.accept(socket) })
  const poll = setInterval(
    guarded(() => relay.syncServices(), faultLogger(log)),
    SERVICE_POLL_MS,
  )

  function overview(): LiveService[] {
    relay.syncServices()
    return relay.rooms.map((room) => ({ ...room.service, ...attendanceOf(room) }))
  }

  async function close(): Promise<void> {
    clearInterval(poll)
    relay.dispose()
    await gateway.close()
    await store.close()
  }

  return { services, store, relay, gateway, bus: localBus(), overview, close }
}
