import * as z from 'zod'
import { parseJson } from '@/lib/protocol/json'
import {
  LOGIN_MS,
  type Guesses,
  type GuessRate,
  type Installation,
  type LoginStore,
  type Settings,
} from '@/lib/server/storage/installation'
import { MaybeText, put, write, writeIf } from './access'
import type { RedisAddress } from './address'
import { RedialingClient, type Redis } from './client'
import { checkUsable } from './format'
import { channelOf, KEYS } from './keys'
import { RedisArchive } from './redis-archive'
import { RedisGuesses } from './redis-guesses'
import { RedisServices } from './redis-services'

const Login = z.object({ passwordHash: z.string(), expiresAt: z.number() })

/** The installation has its own connection, so that an export does not hold up a vote. */
export class RedisInstallation implements Installation {
  readonly place: string
  readonly redis: RedialingClient
  readonly services: RedisServices
  readonly settings: Settings
  readonly archive: RedisArchive
  readonly logins: LoginStore

  private constructor(readonly address: RedisAddress) {
    const redis = (this.redis = new RedialingClient(address))
    this.place = address.label
    this.services = new RedisServices(redis, channelOf(address, 'services'))
    this.settings = settingsIn(redis)
    this.archive = new RedisArchive(redis, this.services)
    this.logins = loginsIn(redis)
  }

  static async open(address: RedisAddress): Promise<RedisInstallation> {
    const installation = new RedisInstallation(address)
    try {
      await checkUsable(installation.redis, address)
      return installation
    } catch (error) {
      installation.close()
      throw error
    }
  }

  guessesAt(secret: string, rate: GuessRate): Guesses {
    return new RedisGuesses(this.redis, secret, rate)
  }

  close(): void {
    this.redis.close()
  }
}

function settingsIn(redis: Redis): Settings {
  const key = KEYS.settings
  return {
    // A damaged one is given as it is. Each reader knows its remedy, and it is not taken for unset.
    async read(name) {
      const json = await redis.ask(MaybeText, ['hget', key, name])
      return json === null ? undefined : z.string().catch(json).parse(parseJson(json))
    },
    write: (name, value) => write(redis, [put(key, name, value)]),
    writeIfUnset: (name, value) => writeIf(redis, [key, name, ''], [put(key, name, value)]),
  }
}

function loginsIn(redis: Redis): LoginStore {
  return {
    async get(id) {
      const json = await redis.ask(MaybeText, ['get', KEYS.login(id)])
      return Login.safeParse(parseJson(json ?? '')).data
    },
    put: (id, login) =>
      write(redis, [['SET', KEYS.login(id), JSON.stringify(login), 'PX', LOGIN_MS]]),
    delete: (id) => write(redis, [['DEL', KEYS.login(id)]]),
  }
}
