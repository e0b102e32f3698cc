import type { Naming } from '@/lib/protocol/directed-room'

export interface SessionRecord {
  readonly id: string
  readonly serviceId: string
  readonly code: string
  /** Its host asked to resume, so the session waits for it. */
  readonly resumable: boolean
  /** No new guest can join its show. */
  readonly locked: boolean
  /** Milliseconds since 1970. */
  readonly startedAt: number
}

export interface GuestRecord extends Naming {
  readonly user: string
  readonly deviceKey?: string
  readonly removed?: boolean
}

export interface StoredSession {
  session: SessionRecord
  guests: GuestRecord[]
}

/** Writes never fail their caller: the store keeps trying, and the room carries on meanwhile. */
export interface SessionStore {
  loadSessions(): StoredSession[]
  saveSession(session: SessionRecord): void
  endSession(sessionId: string): void
  saveGuest(sessionId: string, guest: GuestRecord): void
  forgetGuest(sessionId: string, user: string): void
}
