import type { Logger } from 'pino'
import type { RasterInfo } from '@/lib/protocol/content'
import type { Service } from '@/lib/protocol/service'
import type { Relay } from '@/lib/relay/relay'
import type { Bus } from '@/lib/server/bus'
import type { City } from '@/lib/server/cities/city-folders'

/** All that links may use of the hub. */
export interface LinkHub {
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
  city: () => City
  rasters: () => Promise<RasterInfo[]>
  publicOrigin: () => string
}
