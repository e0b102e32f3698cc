import type { Logger } from 'pino'
import type { OnProgress } from '@/lib/city/source'
import type { Bus } from './bus'
import { Cities, type CitiesOptions } from './cities/cities'
import type { DataFolder } from './data-folder'
import type { Health } from './http/health-route'
import { createSite, type HttpSite, type SiteOptions } from './http/site'
import { openHub, type Hub } from './hub'
import type { HubOptions } from './hub-relay'
import type { Installation } from './storage/installation'
import { DAMAGED, lackOfSpace } from './storage/sqlite-errors'
import { SqliteInstallation } from './storage/sqlite-installation'
import type { Awaitable } from './storage/write-queue'

/** Something that a server reads from the data folder, and that can change there. */
export interface Followed {
  refresh(): Promise<void>
  watch(listener: () => void): () => void
}

/** All that differs between a server that works alone and a node of a cluster. */
export interface Deployment {
  installation: Installation
  openCities(
    options: Omit<CitiesOptions, 'settings'>,
    named: string | undefined,
    onProgress: OnProgress,
  ): Promise<Cities>
  openHub(options: HubOptions): Awaitable<Hub>
  openSite(options: SiteOptions, parts: { bus: Bus; cities: Followed; shows: Followed }): HttpSite
}

export function deployAlone(data: DataFolder, log: Logger): Deployment {
  const installation = new SqliteInstallation(data.database)
  const { settings, database } = installation
  // Told now, and not in mid-show. Whatever does not need the damaged part goes on working.
  const damage = database.isIntact() ? undefined : DAMAGED
  if (damage) log.error({ path: database.path }, damage)
  let hub: Hub | undefined
  const health = async (): Promise<Health> => ({
    failure: hub?.store.failure,
    warning: damage ?? (await lackOfSpace(database.path)),
  })
  return {
    installation,
    openCities: (options, ...rest) => Cities.open({ ...options, settings }, ...rest),
    openHub: (options) => (hub = openHub(installation, options)),
    openSite: (options) => createSite({ ...options, health }),
  }
}
