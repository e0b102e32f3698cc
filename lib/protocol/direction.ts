// The seam between the relay, which knows nothing of shows, and the director, which knows nothing
// of sockets.
import type { JsonObject } from './json'
import type { Role } from './relay'
import type { GuestName } from './show-state'

/** The `user` that the director's cues carry. No peer is ever given it. */
export const DIRECTOR_USER = 'd12ec7'

export interface Participant {
  readonly user: string
  readonly role: Role
  send(message: object): void
}

export interface SessionName {
  readonly id: string
  readonly code: string
}

/** What the relay lets a director see of a service, and do in it. */
export interface Stage {
  readonly host: Participant | undefined
  readonly guestCount: number
  latestGuests(count: number): GuestName[]
  sendToClients(message: object): void
  /** Guests who are given the same object share one encoding of it. */
  sendToGuests(messageFor: (user: string) => object): void
  /** Kicks the guests. A connected host gets a new session and a new code. */
  endSession(): void
}

/** What the relay tells a director. */
export interface Direction {
  sessionStarted(session: SessionName): void
  sessionEnded(): void
  joined(participant: Participant): void
  left(participant: Participant): void
  /** Returns whether the message was for the director, as all from guests are. */
  intercept(sender: Participant, message: JsonObject): boolean
  dispose(): void
}
