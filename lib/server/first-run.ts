import type { Service } from '@/lib/protocol/service'
import type { Database } from './storage/database'
import type { ServiceStore } from './storage/service-store'
import { readSetting, writeSetting } from './storage/settings'

export type WantedTokens = Partial<Pick<Service, 'hostToken' | 'clientToken'>>

/** Makes the show service, once: a service that was removed on purpose must not come back. */
export function setUpFirstRun(
  database: Database,
  services: ServiceStore,
  tokens: WantedTokens,
): void {
  if (readSetting(database, 'first_run_done')) return
  database.transaction(() => {
    const taken = (name: string): boolean =>
      services.list().some((service) => service.name.toLowerCase() === name)
    let name = 'show'
    for (let number = 2; taken(name); number++) name = `show-${number}`
    services.add({ name, guests: true, show: true, ...tokens })
    writeSetting(database, 'first_run_done', 'yes')
  })
}
