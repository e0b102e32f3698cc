import type { Logger } from 'pino'
import type { Progress } from '@/lib/city/source'
import { TOWN_TITLE } from '@/lib/city/town/identity'
import type { CitySummary } from '@/lib/protocol/city-list'
import { errorMessage } from '@/lib/protocol/problem'
import type { DataFolder } from '@/lib/server/data-folder'
import type { Importer } from '@/lib/server/imports/importer'
import type { Database } from '@/lib/server/storage/database'
import { cityNames, openCity, readCity, type City } from './city-folders'
import { lastCity, saveLastCity } from './last-city'

export interface CitiesOptions {
  data: DataFolder
  database: Database
  importer: Pick<Importer, 'run'>
  log: Logger
}

/** A server's cities, and the one that is on show. */
export class Cities {
  private readonly listeners = new Set<() => void>()
  /** Changes take turns, so that a slow one cannot undo a later one. */
  private changing: Promise<unknown> = Promise.resolve()

  private constructor(
    private readonly options: CitiesOptions,
    private shown: City,
  ) {}

  /** Starts with the city that is named, else the one that a presenter last chose, else the town. */
  static async open(
    options: CitiesOptions,
    named: string | undefined,
    onProgress: Progress,
  ): Promise<Cities> {
    const { data, database, importer, log } = options
    const last = lastCity(database)
    const chosen =
      named === undefined && last?.isChosen
        ? await readCity(data, last.name).catch((error: unknown) =>
            log.warn({ err: error }, 'the chosen city cannot be shown'),
          )
        : undefined
    const city = chosen ?? (await openCity(data, named ?? null, importer, onProgress))
    saveLastCity(database, { name: city.name, isChosen: chosen !== undefined })
    return new Cities(options, city)
  }

  get current(): City {
    return this.shown
  }

  async list(): Promise<CitySummary[]> {
    const names = [null, ...(await cityNames(this.options.data))]
    return Promise.all(names.map((name) => this.summaryOf(name)))
  }

  choose(name: string | null): Promise<void> {
    const { data, database, importer } = this.options
    return this.inTurn(async () => {
      const city = await openCity(data, name, importer)
      saveLastCity(database, { name: city.name, isChosen: true })
      this.show(city)
    })
  }

  /** Takes up a new import of the city on show. While that cannot be read, the old one stays. */
  refresh(): Promise<void> {
    return this.inTurn(async () => {
      this.show(
        (await readCity(this.options.data, this.shown.name).catch(() => undefined)) ?? this.shown,
      )
    })
  }

  watch(listener: () => void): () => void {
    this.listeners.add(listener)
    return () => this.listeners.delete(listener)
  }

  private inTurn(change: () => Promise<void>): Promise<void> {
    const done = this.changing.then(change)
    this.changing = done.catch(() => {})
    return done
  }

  private show(city: City): void {
    if (city.version === this.shown.version && city.name === this.shown.name) return
    this.shown = city
    this.options.log.info({ city: city.manifest.title }, 'the city changed')
    for (const listener of this.listeners) listener()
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
      const { title, buildings, widthM, heightM } = city.manifest
      return { ...known, title, size: { buildings, widthM, heightM } }
    } catch (error) {
      return { ...known, problem: errorMessage(error) }
    }
  }
}
