// The seam between the server and its two stores.
import type { Service, TokenRole } from '@/lib/protocol/service'
import type { Archive } from '@/lib/server/results/archive'
import type { NewService, ServiceChanges } from './service-rules'
import type { Awaitable } from './write-queue'

/** All that Kupol keeps besides files and what a live room writes. */
export interface Installation {
  /** Where it is, fit to be printed. */
  readonly place: string
  readonly services: Services
  readonly settings: Settings
  readonly archive: Archive
  readonly logins: LoginStore
  /** Counts the wrong guesses at one secret. */
  guessesAt(secret: string, rate: GuessRate): Guesses
  close(): void
}

/** A change that breaks a rule throws a `UserError`. */
export interface Services {
  /** Oldest first. The same array for as long as nothing has changed. */
  list(): Awaitable<readonly Service[]>
  /** For the relay, which cannot wait, and must carry on when the store does not. */
  listOrLastKnown(): readonly Service[]
  named(name: string): Awaitable<Service>
  add(wanted: NewService): Awaitable<Service>
  /** Does something only once in the life of an installation. */
  addFirst(wanted: (services: readonly Service[]) => NewService): Awaitable<void>
  update(id: string, changes: ServiceChanges): Awaitable<Service>
  rotate(id: string, roles: readonly TokenRole[]): Awaitable<Service>
  remove(id: string): Awaitable<void>
}

export const SETTING_NAMES = ['first_run_done', 'admin_password', 'city'] as const
export type SettingName = (typeof SETTING_NAMES)[number]

export interface Settings {
  read(name: SettingName): Awaitable<string | undefined>
  write(name: SettingName, value: string): Awaitable<void>
  /** Returns whether it wrote. */
  writeIfUnset(name: SettingName, value: string): Awaitable<boolean>
}

export interface StoredLogin {
  passwordHash: string
  /** Milliseconds since 1970. */
  expiresAt: number
}

export const LOGIN_MS = 12 * 3_600_000

/** The store forgets a login after `LOGIN_MS` by its own clock, whatever the calendar says. */
export interface LoginStore {
  get(id: string): Awaitable<StoredLogin | undefined>
  put(id: string, login: StoredLogin): Awaitable<void>
  delete(id: string): Awaitable<void>
}

export interface GuessRate {
  allowance: number
  perSecond: number
}

export interface Guesses {
  blocks(address: string): Awaitable<boolean>
  missed(address: string): Awaitable<void>
}
