import type { Logger } from 'pino'
import type { OnProgress } from '@/lib/city/source'
import { TOWN_TITLE } from '@/lib/city/town/identity'
import type { CitySummary } from '@/lib/protocol/city-list'
import { Listeners } from '@/lib/protocol/listeners'
import { errorMessage } from '@/lib/protocol/problem'
import { explainSystemError, logged } from '@/lib/protocol/system-error'
import type { DataFolder } from '@/lib/server/data-folder'
import type { Importer } from '@/lib/server/imports/importer'
import type { Settings } from '@/lib/server/storage/installation'
import {
  cityNames,
  damagedFiles,
  lastCity,
  openCity,
  readCity,
  saveLastCity,
  type StoredCity,
} from './city-folders'

export interface CitiesOptions {
  data: DataFolder
  settings: Settings
  importer: Pick<Importer, 'run'>
  log: Logger
  /** Other servers show the same city, and may change it. */
  isShared?: boolean
}

/** A server's cities, and the one that is on show. */
export class Cities {
  private readonly listeners = new Listeners()
  /** Changes take turns, so that a slow one cannot undo a later one. */
  private changing: Promise<unknown> = Promise.resolve()
  /** A refresh that has not begun yet, and so serves for everyone who asks until then. */
  private nextRefresh?: Promise<void>

  private constructor(
    private readonly options: CitiesOptions,
    private shown: StoredCity,
  ) {}

  /** Starts with the city that is named, else the one that a presenter last chose, else the town. */
  static async open(
    options: CitiesOptions,
    named: string | undefined,
    onProgress: OnProgress,
  ): Promise<Cities> {
    const { data, settings, importer, log } = options
    const last = await lastCity(settings)
    const chosen =
      named === undefined && last?.isChosen
        ? await readCity(data, last.name).catch((error: unknown) =>
            log.warn(logged(error), 'the chosen city cannot be shown'),
          )
        : undefined
    const city = chosen ?? (await openCity(data, named ?? null, importer, onProgress))
    await warnOfDamage(city, log)
    // A full disk must not keep the server from starting, and from saying so.
    await saveLastCity(settings, { name: city.name, isChosen: chosen !== undefined }).catch(
      (error: unknown) => log.warn(logged(error), 'the city on show cannot be stored'),
    )
    return new Cities(options, city)
  }

  /** Starts with the city that other servers have on show, which a newcomer must not change. */
  static async join(
    options: CitiesOptions,
    named: string | undefined,
    onProgress: OnProgress,
  ): Promise<Cities> {
    const { data, settings, log } = options
    const last = await lastCity(settings)
    const city = last && (await readCity(data, last.name).catch(() => undefined))
    if (!city) return Cities.open(options, named, onProgress)
    if (named !== undefined && named.normalize() !== city.name) {
      log.warn('--city was not used, because other nodes already show another city')
    }
    return new Cities(options, city)
  }

  get current(): StoredCity {
    return this.shown
  }

  async list(): Promise<CitySummary[]> {
    const summaries: CitySummary[] = []
    for (const name of [null, ...(await cityNames(this.options.data))]) {
      summaries.push(await this.summaryOf(name))
    }
    return summaries
  }

  choose(name: string | null): Promise<void> {
    const { data, settings, importer } = this.options
    return this.inTurn(async () => {
      const city = await openCity(data, name, importer)
      await warnOfDamage(city, this.options.log)
      await saveLastCity(settings, { name: city.name, isChosen: true })
      this.show(city)
    })
  }

  /** Takes up a new import, or another server's choice. While that cannot be read, the old stays. */
  refresh(): Promise<void> {
    const { data, settings, isShared } = this.options
    this.nextRefresh ??= this.inTurn(async () => {
      this.nextRefresh = undefined
      const last = isShared ? await lastCity(settings).catch(() => undefined) : undefined
      const { name } = last ?? this.shown
      this.show((await readCity(data, name).catch(() => undefined)) ?? this.shown)
    })
    return this.nextRefresh
  }

  watch(listener: () => void): () => void {
    return this.listeners.add(listener)
  }

  private inTurn(change: () => Promise<void>): Promise<void> {
    const done = this.changing.then(change)
    this.changing = done.catch(() => {})
    return done
  }

  private show(city: StoredCity): void {
    if (city.version === this.shown.version && city.name === this.shown.name) return
    this.shown = city
    this.options.log.info({ city: city.manifest.title }, 'the city changed')
    this.listeners.tell()
  }

  private async summaryOf(name: string | null): Promise<CitySummary> {
    const known = {
      name,
      title: name ?? TOWN_TITLE,
      current: (name?.normalize() ?? null) === this.shown.name,
    }
    try {
      const city = await readCity(this.options.data, name)
      if (!city) return known
      const { title, format, buildings, widthM, heightM } = city.manifest
      const size = { buildings, widthM, heightM }
      return { ...known, title, size, version: city.version, isOutdated: format === 1 }
    } catch (error) {
      // Picking the town builds it again.
      if (name === null) return known
      return { ...known, problem: explainSystemError(error) ?? errorMessage(error) }
    }
  }
}

/** A damaged city is shown all the same, since the show may not need what is damaged. */
async function warnOfDamage({ name, folder, manifest }: StoredCity, log: Logger): Promise<void> {
  if (name === null) return
  try {
    const files = await damagedFiles(folder, manifest)
    if (files.length > 0)
      log.error({ city: name, files }, 'A city has damaged files. Add it again.')
  } catch (error) {
    log.error(logged(error), 'a city cannot be read')
  }
}
