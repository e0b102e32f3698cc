import type { Logger } from 'pino'
import type { Service } from '@/lib/protocol/service'
import type { Limits } from '@/lib/relay/limits'
import { adminRoute } from './admin/admin-route'
import { ensurePassword } from './admin/password'
import { openCity, openTown, type City } from './cities'
import type { DataFolder } from './data-folder'
import { setUpFirstRun, type WantedTokens } from './first-run'
import { contentRoutes } from './http/content-routes'
import { listen, type ListenOptions } from './http/listener'
import { mapRoutes } from './http/map-routes'
import { metricsRoute } from './http/metrics-route'
import { openPages } from './http/pages'
import { createSite } from './http/site'
import { openHub } from './hub'
import { lanOrigin, localOrigin } from './public-address'
import { Rasters } from './rasters'
import { resultRoutes } from './results/result-routes'
import { applyRetention } from './results/retention'
import { followFolder, openLibrary } from './shows/open-library'
import { showRoutes } from './shows/show-routes'
import { Database } from './storage/database'
import { lockForServing } from './storage/server-lock'

/** A laptop is often started before it has joined the venue's network. */
const ADDRESS_POLL_MS = 5000

export interface ServerOptions extends ListenOptions {
  data: DataFolder
  /** The folder that holds the built pages. */
  packageRoot: string
  city?: string
  publicUrl?: string
  tokens: WantedTokens
  metricsToken?: string
  trustedProxies: number
  limits: Limits
  development: boolean
  log: Logger
  onProgress: (step: string) => void
}

export interface RunningServer {
  localOrigin: string
  publicOrigin: string
  city: City
  services: readonly Service[]
  /** Only on the start that made it. */
  adminPassword: string | undefined
  close: () => Promise<void>
}

type Cleanup = () => Promise<void> | void

export async function startServer(options: ServerOptions): Promise<RunningServer> {
  const cleanups: Cleanup[] = []
  async function close(): Promise<void> {
    for (const cleanup of cleanups.splice(0).reverse()) await cleanup()
  }
  try {
    return { ...(await assemble(options, (cleanup) => cleanups.push(cleanup))), close }
  } catch (error) {
    await close()
    throw error
  }
}

async function assemble(
  options: ServerOptions,
  onClose: (cleanup: Cleanup) => void,
): Promise<Omit<RunningServer, 'close'>> {
  const { data, limits, log, development, trustedProxies } = options

  const listener = await listen(options)
  onClose(() => listener.close())
  onClose(lockForServing(data))
  const database = new Database(data.database)
  onClose(() => database.close())

  const city = options.city
    ? await openCity(data, options.city)
    : await openTown(data, options.onProgress)
  const rasters = new Rasters(data.datasets, city, options.packageRoot)
  const shows = await openLibrary(data, rasters)
  onClose(await followFolder(shows, log))
  const pages = await openPages(options.packageRoot, development)
  onClose(() => pages.close())

  const listening = { host: options.host, port: listener.port, secure: options.tls !== undefined }
  const findOrigin = (): string => options.publicUrl ?? lanOrigin(listening)
  let publicOrigin = findOrigin()
  const addressPoll = setInterval(() => (publicOrigin = findOrigin()), ADDRESS_POLL_MS)
  onClose(() => clearInterval(addressPoll))

  const joinUrl = (code: string): string => `${publicOrigin}/j/${code}`
  const now = (): number => performance.now()
  const cityLayers = city.manifest.layers
  const { latitude, longitude, widthM, heightM } = city.manifest
  const frame = { latitude, longitude, widthM, heightM }
  const hub = openHub({ database, frame, shows, cityLayers, limits, log, joinUrl, now })
  onClose(() => hub.close())
  onClose(applyRetention(database, log))
  setUpFirstRun(database, hub.services, options.tokens)
  const adminPassword = await ensurePassword(database)

  const isToken = (token: string): boolean => hub.relay.roleOf(token) !== undefined
  const routes = [
    ...contentRoutes({ city, rasters, dataRoot: data.root, isToken }),
    ...mapRoutes(city),
    ...showRoutes(shows, (token) => hub.relay.roleOf(token) === 'client'),
    ...resultRoutes(database, hub.relay, frame),
    metricsRoute(hub, options.metricsToken),
    adminRoute({ hub, database, log, now, date: Date.now, publicOrigin: () => publicOrigin }),
  ]
  const { gateway } = hub
  listener.site = createSite({ routes, pages, gateway, trustedProxies, development, log })
  onClose(() => (listener.site = undefined))

  const services = hub.services.list()
  return { localOrigin: localOrigin(listening), publicOrigin, city, services, adminPassword }
}
