import type { DirectedRoom, RoomDirector } from '@/lib/protocol/directed-room'
import type { Service } from '@/lib/protocol/service'
import type { Limits } from './limits'
import type { SessionStore } from './session-store'

/** What a room needs of the server around it. */
export interface RoomContext {
  readonly limits: Limits
  readonly store: SessionStore
  /** Milliseconds since 1970. */
  date(): number
  newCode(): string
  /** Makes the director of a show service. */
  direct(stage: DirectedRoom): RoomDirector
  report(event: string, service: Service): void
  onError: (error: unknown) => void
}
