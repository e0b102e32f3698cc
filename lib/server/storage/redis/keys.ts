// Where everything is in Redis. Keys are hashes unless it says otherwise, and values are JSON.
import type { RedisAddress } from './address'

export const PREFIX = 'kupol:'

export const KEYS = {
  /** A string: the number of the data's format. */
  format: `${PREFIX}format`,
  /** Exists while a copy from SQLite is unfinished. */
  copying: `${PREFIX}copying`,
  settings: `${PREFIX}settings`,
  /** `list`, and a `version` that counts its changes. */
  services: `${PREFIX}services`,
  /** These are by service. */
  showSettings: `${PREFIX}show-settings`,
  retention: `${PREFIX}retention`,
  /** When retention was last applied. */
  sweeps: `${PREFIX}sweeps`,
  liveSessions: `${PREFIX}live-sessions`,
  leases: `${PREFIX}leases`,
  attendance: `${PREFIX}attendance`,
  /** A counter, which gives each lease a number of its own. */
  epoch: `${PREFIX}epoch`,
  /** The service of each code that is in use or reserved. */
  codes: `${PREFIX}codes`,
  /** A set of the services that have sessions, and a set of each one's. */
  archives: `${PREFIX}archives`,
  sessionsOf: (serviceId: string) => `${PREFIX}service:${serviceId}:sessions`,
  /** Strings that expire. */
  node: (id: string) => `${PREFIX}node:${id}`,
  login: (id: string) => `${PREFIX}login:${id}`,
  guesses: (id: string) => `${PREFIX}guesses:${id}`,
  starting: `${PREFIX}starting`,
}

export class SessionKeys {
  /** `record`, `endedAt`, and a show's `title`, `progress`, `picture` and `peakGuests`. */
  readonly session: string
  readonly guests: string
  /** By round: what is fixed when it is asked, and what can change. */
  readonly askings: string
  readonly outcomes: string
  /** By post. */
  readonly posts: string
  readonly approvals: string
  /** By post and user. */
  readonly upvotes: string

  constructor(id: string) {
    const session = (this.session = `${PREFIX}session:${id}`)
    this.guests = `${session}:guests`
    this.askings = `${session}:askings`
    this.outcomes = `${session}:outcomes`
    this.posts = `${session}:posts`
    this.approvals = `${session}:approvals`
    this.upvotes = `${session}:upvotes`
  }

  answers(round: number): string {
    return `${this.session}:answers:${round}`
  }

  words(round: number): string {
    return `${this.session}:words:${round}`
  }
}

/** All of a server's databases share its channels, so the name tells them apart. */
export function channelOf({ database }: RedisAddress, name: string): string {
  return `${PREFIX}${database}:${name}`
}
