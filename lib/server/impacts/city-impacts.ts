import { join } from 'node:path'
import type { Logger } from 'pino'
import type {
  ImpactMapOptions,
  ImpactService,
  ImpactTurn,
  OnSingleChange,
  SingleChanges,
} from '@/lib/plan/impact-service'
import type { Site } from '@/lib/plan/site'
import { impactRasterOf, reportWithout, type ImpactReport } from '@/lib/protocol/impacts'
import { Listeners } from '@/lib/protocol/listeners'
import type { Scenario } from '@/lib/protocol/plan'
import { errorMessage, UserError } from '@/lib/protocol/problem'
import { logged } from '@/lib/protocol/system-error'
import type { Cities } from '@/lib/server/cities/cities'
import type { StoredCity } from '@/lib/server/cities/city-folders'
import type { ImpactJob, ImpactJobKind, ImpactResults } from './impact-jobs'
import { ImpactQueue, type ImpactUrgency } from './impact-queue'
import { ImpactProcessLost, ImpactWorker, type ImpactRunner } from './impact-worker'
import { readStoredSite } from './stored-site'

/** A process that keeps dying is left alone for twice as long each time. */
const REST_MS = { first: 2000, longest: 300_000 }

const URGENCY: Record<ImpactJobKind, ImpactUrgency> = {
  figures: 'live',
  water: 'live',
  map: 'picture',
  need: 'picture',
  single: 'spare',
}

export interface CityImpactsOptions {
  cities: Pick<Cities, 'current' | 'watch'>
  runnerFor: (city: StoredCity) => ImpactRunner
  log: Logger
  readSite: (city: StoredCity) => Promise<Site | undefined>
}

/** With the built programs of a package. */
export function openImpacts(
  cities: CityImpactsOptions['cities'],
  packageRoot: string,
  log: Logger,
): CityImpacts {
  const built = (name: string): string => join(packageRoot, 'dist', `${name}-process.js`)
  return new CityImpacts({
    cities,
    log,
    runnerFor: ({ folder }) => new ImpactWorker({ program: built('impact'), folder, log }),
    readSite: (city) => readStoredSite(city, built('site')),
  })
}

/** The impacts of the city on show, for every room of a server and for its routes. */
export class CityImpacts implements ImpactService {
  site: Site | undefined
  private siteRead: Promise<void>
  private runner: ImpactRunner
  private readonly queue = new ImpactQueue()
  private readonly listeners = new Listeners()
  private readonly stopWatching: () => void
  private rest: { cause: ImpactProcessLost; timer: NodeJS.Timeout } | undefined
  private restMs = REST_MS.first
  private isClosed = false

  constructor(private readonly options: CityImpactsOptions) {
    const { cities, runnerFor } = options
    this.runner = runnerFor(cities.current)
    this.siteRead = this.loadSite(cities.current)
    this.stopWatching = cities.watch(() => {
      this.runner.close()
      this.runner = runnerFor(cities.current)
      this.site = undefined
      this.siteRead = this.loadSite(cities.current)
      this.restMs = REST_MS.first
      this.endRest()
    })
  }

  async siteReady(): Promise<Site | undefined> {
    for (let awaited; awaited !== this.siteRead;) await (awaited = this.siteRead)
    return this.site
  }

  watch(listener: () => void): () => void {
    return this.listeners.add(listener)
  }

  figures(scenario: Scenario, turn: ImpactTurn = {}): Promise<ImpactReport | undefined> {
    return this.ask({ kind: 'figures', scenario: JSON.stringify(scenario) }, turn).catch(
      (error: unknown) => ({
        ...reportWithout(`It cannot be computed just now. ${errorMessage(error)}`),
        failed: true,
      }),
    )
  }

  /** A change that cannot be computed gets no figures, and the rest still do. */
  async tryEach(
    { base, changes, impacts, signal }: SingleChanges,
    onResult: OnSingleChange,
  ): Promise<void> {
    const scenario = JSON.stringify(base)
    for (const [index, change] of changes.entries()) {
      const job = { kind: 'single', scenario, change, impacts } as const
      const result = await this.ask(job, { signal }).catch(() => ({}))
      if (!result) return
      onResult(index, result)
    }
  }

  async map(
    name: string,
    scenario: Scenario,
    options: ImpactMapOptions = {},
  ): Promise<Uint8Array | undefined> {
    const raster = impactRasterOf(name)
    if (!raster) throw new UserError(`raster: "${name}" is not the map of an impact`)
    const { width } = options
    return this.ask({ kind: 'map', scenario: JSON.stringify(scenario), raster, width }, options)
  }

  /** Rejects with a `UserError` for a scenario that is wrong. */
  ask<Kind extends ImpactJobKind>(
    job: ImpactJob<Kind>,
    turn: ImpactTurn,
  ): Promise<ImpactResults[Kind] | undefined> {
    return this.queue.run(URGENCY[job.kind], turn, () => this.runOnCityShown(job))
  }

  close(): void {
    this.isClosed = true
    this.stopWatching()
    clearTimeout(this.rest?.timer)
    this.queue.dropAll()
    this.runner.close()
  }

  private async runOnCityShown<Kind extends ImpactJobKind>(
    job: ImpactJob<Kind>,
  ): Promise<ImpactResults[Kind] | undefined> {
    while (!this.isClosed) {
      if (this.rest) throw this.rest.cause
      const { runner } = this
      const isCurrent = (): boolean => runner === this.runner && !this.isClosed
      try {
        const result = await runner.run(job)
        this.restMs = REST_MS.first
        if (isCurrent()) return result
      } catch (error) {
        if (!isCurrent()) continue
        if (error instanceof ImpactProcessLost) this.startRest(error)
        if (!(error instanceof UserError)) this.options.log.error(logged(error), 'an impact failed')
        throw error
      }
    }
    return undefined
  }

  private startRest(cause: ImpactProcessLost): void {
    this.rest = { cause, timer: setTimeout(() => this.endRest(), this.restMs) }
    this.restMs = Math.min(2 * this.restMs, REST_MS.longest)
  }

  private endRest(): void {
    clearTimeout(this.rest?.timer)
    this.rest = undefined
    this.listeners.tell()
  }

  private async loadSite(city: StoredCity): Promise<void> {
    const { cities, log, readSite } = this.options
    const site = await readSite(city).catch((error: unknown) => {
      log.error(logged(error), "A city's site file cannot be read. Add the city again.")
      return undefined
    })
    if (!site || city !== cities.current || this.isClosed) return
    this.site = site
    this.listeners.tell()
  }
}
