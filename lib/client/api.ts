// The types of `kupol/client`. Other people's programs use them, so they only ever gain fields.
import type { JsonObject } from '@/lib/protocol/json'
import type { Greeting, Role } from '@/lib/protocol/relay'

export type ConnectionStatus =
  /** Not yet let in. `reason` is the relay's, if it asked us to wait. */
  | { state: 'connecting'; attempts: number; reason?: string }
  | { state: 'connected'; role: Role }
  /** Was let in before, and is trying again. */
  | { state: 'reconnecting'; attempts: number; reason?: string }
  /** The relay will not take this greeting. Final. */
  | { state: 'refused'; reason: string }
  /** The relay sent us away; `reason` is one of `Kick`. Final, or two tabs would fight forever. */
  | { state: 'kicked'; reason: string }

export interface ConnectOptions {
  /** The relay, such as `ws://localhost:3000/ws/`. */
  url: string
  /** Sent first on every socket. */
  greeting: Greeting
  onStatus(status: ConnectionStatus): void
  /** Every message after `server_authorized`, still to be parsed with its schema. */
  onMessage(message: JsonObject): void
}

/** It comes back by itself until it is refused, kicked or closed. */
export interface RelayConnection {
  /** Returns false if the message was not sent. Nothing is queued: a stale command can do harm. */
  send(message: object): boolean
  /** Call when the network may have changed: skips the wait, or tests the open socket now. */
  wake(): void
  close(): void
}
