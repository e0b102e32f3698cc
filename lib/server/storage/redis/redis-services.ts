import * as z from 'zod'
import { Listeners } from '@/lib/protocol/listeners'
import { Service, type TokenRole } from '@/lib/protocol/service'
import type { Services } from '@/lib/server/storage/installation'
import {
  changedService,
  freshTokens,
  newService,
  serviceNamed,
  type NewService,
  type ServiceChanges,
} from '@/lib/server/storage/service-rules'
import { decode, MaybeText, put, readField, writeIf } from './access'
import { RedisFailure, type Redis, type RedisCommand } from './client'
import { KEYS } from './keys'

const Edition = z.object({ version: z.int(), list: z.array(Service).readonly() })
type Edition = z.infer<typeof Edition>

interface ServicesChange<Result> {
  list: readonly Service[]
  also?: RedisCommand[]
  result: Result
}

export const REDIS_EMPTIED =
  "Redis has lost Kupol's data. Restore it from a backup, or restart Kupol to begin again with " +
  'new tokens.'

export const editionWrites = ({ version, list }: Edition): RedisCommand[] => [
  put(KEYS.services, 'version', version),
  put(KEYS.services, 'list', list),
]

/**
 * The services are one value, which is replaced only if nobody else has meanwhile. The same script
 * publishes it, so a node has a new token before any greeting with it that another node passes on.
 */
export class RedisServices implements Services {
  /** Redis once held services for this process, and at the last look had no trace of them. */
  isEmptied = false
  private known: Edition = { version: -1, list: [] }
  private hasHadData = false
  private byId = new Map<string, Service>()
  private readonly listeners = new Listeners()

  constructor(
    private readonly redis: Redis,
    /** Where changes are published. Give what comes on it to `heard`. */
    readonly channel: string,
  ) {}

  async list(redis = this.redis): Promise<readonly Service[]> {
    const { hasHadData } = this
    const version = (await readField(redis, z.int(), KEYS.services, 'version')) ?? 0
    this.requireData(hasHadData, version > 0)
    if (version > this.known.version) this.take(await this.read(redis))
    return this.known.list
  }

  listOrLastKnown(): readonly Service[] {
    return this.known.list
  }

  withId(id: string): Service | undefined {
    return this.byId.get(id)
  }

  async named(name: string): Promise<Service> {
    return serviceNamed(await this.list(), name)
  }

  add(wanted: NewService): Promise<Service> {
    return this.change((services) => {
      const result = newService(services, wanted)
      return { list: [...services, result], result }
    })
  }

  addFirst(wanted: (services: readonly Service[]) => NewService): Promise<void> {
    return this.change(async (services) => {
      if (await readField(this.redis, z.string(), KEYS.settings, 'first_run_done')) {
        return { list: services, result: undefined }
      }
      const list = [...services, newService(services, wanted(services))]
      return { list, also: [put(KEYS.settings, 'first_run_done', 'yes')], result: undefined }
    })
  }

  update(id: string, changes: ServiceChanges): Promise<Service> {
    return this.change((services) => {
      const result = changedService(services, id, changes)
      return { list: services.map((service) => (service.id === id ? result : service)), result }
    })
  }

  rotate(id: string, roles: readonly TokenRole[]): Promise<Service> {
    return this.update(id, freshTokens(roles))
  }

  remove(id: string): Promise<void> {
    return this.change((services) => ({
      list: services.filter((service) => service.id !== id),
      also: [KEYS.showSettings, KEYS.retention, KEYS.sweeps].map((key): RedisCommand => [
        'HDEL',
        key,
        id,
      ]),
      result: undefined,
    }))
  }

  heard(message: Buffer): void {
    this.take(decode(Edition, this.channel, String(message)))
  }

  /** After a lost connection, Redis may be back with an older copy of its data. */
  distrust(): void {
    this.known = { ...this.known, version: -1 }
  }

  watch(listener: () => void): () => void {
    return this.listeners.add(listener)
  }

  private async change<Result>(
    edit: (
      services: readonly Service[],
    ) => ServicesChange<Result> | Promise<ServicesChange<Result>>,
  ): Promise<Result> {
    for (;;) {
      const before = await this.read(this.redis)
      this.take(before)
      const { list, also = [], result } = await edit(before.list)
      if (list === before.list) return result

      const edition = { version: before.version + 1, list }
      const isSaved = await writeIf(
        this.redis,
        [KEYS.services, 'version', before.version === 0 ? '' : String(before.version)],
        [...editionWrites(edition), ...also, ['PUBLISH', this.channel, JSON.stringify(edition)]],
      )
      if (!isSaved) continue
      this.take(edition)
      return result
    }
  }

  private async read(redis: Redis): Promise<Edition> {
    const { hasHadData } = this
    const reply = z.tuple([MaybeText, MaybeText])
    const [version, list] = await redis.ask(reply, ['hmget', KEYS.services, 'version', 'list'])
    this.requireData(hasHadData, version !== null)
    return {
      version: decode(Edition.shape.version, KEYS.services, version ?? '0'),
      list: decode(Edition.shape.list, KEYS.services, list ?? '[]'),
    }
  }

  /**
   * Even the removal of the last service leaves a version, so none means that data was lost.
   * `hadData` is from before the look, which the very first service may have overtaken.
   */
  private requireData(hadData: boolean, hasData: boolean): void {
    this.isEmptied = hadData && !hasData
    if (this.isEmptied) throw new RedisFailure(REDIS_EMPTIED)
  }

  /** Editions come over several connections, so an older one can come last. */
  private take(edition: Edition): void {
    if (edition.version <= this.known.version) return
    this.known = edition
    this.hasHadData ||= edition.version > 0
    this.byId = new Map(edition.list.map((service) => [service.id, service]))
    this.listeners.tell()
  }
}
