import * as z from 'zod'
import type {
  Guesses,
  GuessRate,
  Installation,
  LoginBook,
  Settings,
} from '@/lib/server/storage/installation'
import { decode, MaybeText, put, readField, write, writeIf } from './access'
import type { RedisAddress } from './address'
import { RedialingClient, type Redis } from './client'
import { checkUsable } from './format'
import { channelOf, KEYS } from './keys'
import { RedisArchive } from './redis-archive'
import { RedisGuesses } from './redis-guesses'
import { RedisServices } from './redis-services'

const Login = z.object({ passwordHash: z.string(), expiresAt: z.number() })

/** It has a connection of its own, so that an export does not hold up a vote. */
export class RedisInstallation implements Installation {
  readonly place: string
  readonly redis: RedialingClient
  readonly services: RedisServices
  readonly settings: Settings
  readonly archive: RedisArchive
  readonly logins: LoginBook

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
    read: (name) => readField(redis, z.string(), key, name),
    write: (name, value) => write(redis, [put(key, name, value)]),
    writeIfUnset: (name, value) => writeIf(redis, [key, name, ''], [put(key, name, value)]),
  }
}

function loginsIn(redis: Redis): LoginBook {
  return {
    async get(id) {
      const json = await redis.ask(MaybeText, ['get', KEYS.login(id)])
      return json === null ? undefined : decode(Login, KEYS.login(''), json)
    },
    put: (id, login) =>
      write(redis, [['SET', KEYS.login(id), JSON.stringify(login), 'PXAT', login.expiresAt]]),
    delete: (id) => write(redis, [['DEL', KEYS.login(id)]]),
  }
}
