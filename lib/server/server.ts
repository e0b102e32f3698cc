import type { Logger } from 'pino'
import type { MapFrame } from '@/lib/city/model/map-frame'
import type { DatasetOptions, DatasetSummary } from '@/lib/protocol/dataset'
import { guarded } from '@/lib/protocol/problem'
import type { Service } from '@/lib/protocol/service'
import { logged } from '@/lib/protocol/system-error'
import type { Limits } from '@/lib/relay/limits'
import { adminRoute } from './admin/admin-route'
import { ensurePassword } from './admin/password'
import { frameOf, type StoredCity } from './cities/city-folders'
import { cityRoutes } from './cities/city-routes'
import { LiveCityInfo } from './cities/live-city-info'
import type { DataFolder } from './data-folder'
import { datasetRoute } from './datasets/dataset-route'
import { orderDataset } from './datasets/order-dataset'
import { deployAlone } from './deployment'
import { contentRoutes } from './http/content-routes'
import { tokenGuard } from './http/exchange'
import { listen, type ListenOptions } from './http/listener'
import { mapRoutes } from './http/map-routes'
import { metricsRoute } from './http/metrics-route'
import { openPages } from './http/pages'
import { fewAtOnce } from './http/throttles'
import type { Hub } from './hub'
import { openImpacts } from './impacts/city-impacts'
import { impactRasterSender, impactRoutes } from './impacts/impact-routes'
import { cityImportRoutes } from './imports/import-routes'
import { Importer } from './imports/importer'
import { clearAbandoned } from './imports/scratch-folders'
import { LinkManager, type LinkSettings } from './links/links'
import { mediaRoutes } from './media/media-routes'
import { openMedia } from './media/open-media'
import { pollFolder } from './poll-folder'
import { lanOrigin, localOrigin } from './public-address'
import { Rasters } from './rasters'
import { resultRoutes } from './results/result-routes'
import { applyRetention } from './results/retention'
import { followFolder, openLibrary } from './shows/open-library'
import { showRoutes } from './shows/show-routes'
import type { Services } from './storage/installation'
import type { RedisAddress } from './storage/redis/address'
import { lockForCluster, lockForServing } from './storage/server-lock'

/** A laptop is often started before it has joined the venue's network. */
const ADDRESS_POLL_MS = 5000
/** How soon a new import of the city on show takes its place. */
const CITY_POLL_MS = 1000
const DATASETS_CHANGED = 'datasets changed'

export interface ServerOptions extends ListenOptions {
  data: DataFolder
  /** Makes it one node of a cluster. */
  redis?: RedisAddress
  /** The folder that holds the built pages. */
  packageRoot: string
  city?: string
  publicUrl?: string
  links: LinkSettings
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
  city: StoredCity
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
  const { data, redis, limits, log, development, trustedProxies } = options

  const listener = await listen(options)
  onClose(() => listener.close())
  onClose(redis ? lockForCluster(data) : lockForServing(data))
  // First, since what was left may be what has filled the disk.
  await clearAbandoned(data).catch((error: unknown) => log.warn(logged(error), 'cannot tidy up'))
  // Nothing of Redis is loaded unless it is asked for.
  const deployment = redis
    ? await (await import('./cluster/node-deployment')).deployAsNode(redis, log)
    : deployAlone(data, log)
  const { installation } = deployment
  onClose(() => installation.close())

  const importer = new Importer({ packageRoot: options.packageRoot, cache: data.cache })
  onClose(() => importer.close())
  const cities = await deployment.openCities(
    { data, importer, log },
    options.city,
    options.onProgress,
  )
  const cityPoll = setInterval(() => void cities.refresh(), CITY_POLL_MS)
  onClose(() => clearInterval(cityPoll))
  const city = (): StoredCity => cities.current
  const rasters = new Rasters(data.datasets, city, options.packageRoot)
  const media = await openMedia(data)
  onClose(() => media.close())
  onClose(pollFolder('media', media, log))
  const shows = await openLibrary(data, rasters, { media })
  onClose(await followFolder(shows, log))
  const pages = await openPages(options.packageRoot, development)
  onClose(() => pages.close())

  const listening = { host: options.host, port: listener.port, secure: options.tls !== undefined }
  const findOrigin = (): string => options.publicUrl ?? lanOrigin(listening)
  let publicOrigin = findOrigin()
  // Listing the adapters takes a descriptor. Without one, the last address stands.
  const addressPoll = setInterval(
    guarded(
      () => (publicOrigin = findOrigin()),
      () => {},
    ),
    ADDRESS_POLL_MS,
  )
  onClose(() => clearInterval(addressPoll))

  const joinUrl = (code: string): string => `${publicOrigin}/j/${code}`
  const now = (): number => performance.now()
  const frame = (): MapFrame => frameOf(city())
  const cityInfo = new LiveCityInfo(cities, rasters, now)
  const impacts = openImpacts(cities, options.packageRoot, log)
  onClose(() => impacts.close())
  const links = new LinkManager(options.links, {
    host: options.host,
    packageRoot: options.packageRoot,
    log,
    city,
    rasters: () => rasters.list(),
    hub: () => hub,
    publicOrigin: () => publicOrigin,
  })
  const { plugins } = links
  const hub: Hub = await deployment.openHub({
    frame,
    pictures: data.pictures,
    shows,
    cityInfo,
    media,
    impacts,
    plugins,
    limits,
    log,
    joinUrl,
    now,
  })
  onClose(() => hub.close())
  onClose(applyRetention(installation.archive, log))
  await setUpFirstRun(hub.services, options.tokens)
  const adminPassword = await ensurePassword(installation.settings)
  onClose(() => links.close())
  await links.open()

  onClose(hub.bus.subscribe(DATASETS_CHANGED, () => cityInfo.forget()))
  async function add(path: string, given: DatasetOptions): Promise<DatasetSummary> {
    const order = await orderDataset(path, given, { data, city: city(), rasters })
    const tellNodes = (): void => hub.bus.publish(DATASETS_CHANGED, Buffer.alloc(0))
    return importer.run('dataset', order).finally(tellNodes)
  }

  const requireToken = tokenGuard(
    'host or client',
    (token) => hub.relay.roleOf(token) !== undefined,
  )
  const requireClient = tokenGuard('client', (token) => hub.relay.roleOf(token) === 'client')
  const cityImport = cityImportRoutes({ importer, cities, data, log }, requireClient)
  onClose(cityImport.close)
  const routes = [
    ...contentRoutes({
      city,
      rasters,
      dataRoot: data.root,
      packageRoot: options.packageRoot,
      requireToken,
      sendComputed: impactRasterSender(
        impacts,
        (token) => hub.relay.roomOf(token)?.director?.scenario,
      ),
    }),
    ...impactRoutes(impacts, requireToken),
    ...cityRoutes(cities, data, requireClient),
    ...cityImport.routes,
    ...fewAtOnce([datasetRoute({ requireClient, withScratch: importer.withScratch, add })]),
    ...mapRoutes(city, impacts),
    ...showRoutes(shows, requireClient),
    ...mediaRoutes(media, {
      requireToken,
      requireClient,
      withScratch: importer.withScratch,
      usersOfMedia: () => shows.usersOfMedia(),
    }),
    ...fewAtOnce(resultRoutes(installation.archive, hub.relay, frame, log)),
    ...links.routes(requireClient),
    metricsRoute(hub, options.metricsToken),
    adminRoute({ hub, installation, log, date: Date.now, publicOrigin: () => publicOrigin }),
  ]
  const { gateway, bus } = hub
  const { sockets } = links
  listener.site = deployment.openSite(
    { routes, sockets, pages, gateway, trustedProxies, development, log },
    { bus, cities, shows },
  )
  onClose(() => (listener.site = undefined))

  const services = await hub.services.list()
  return {
    localOrigin: localOrigin(listening),
    publicOrigin,
    city: city(),
    services,
    adminPassword,
  }
}

type WantedTokens = Partial<Pick<Service, 'hostToken' | 'clientToken'>>

/** Makes the show service, once: a service that was removed on purpose must not come back. */
export async function setUpFirstRun(services: Services, tokens: WantedTokens): Promise<void> {
  await services.addFirst((existing) => {
    const taken = (name: string): boolean =>
      existing.some((service) => service.name.toLowerCase() === name)
    let name = 'show'
    for (let number = 2; taken(name); number++) name = `show-${number}`
    return { name, guests: true, show: true, ...tokens }
  })
}
