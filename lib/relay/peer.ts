import type { Participant } from '@/lib/protocol/directed-room'
import { CloseCode, type Kick, type Role, type ServerEvent } from '@/lib/protocol/relay'
import type { Inbox } from './inbox'
import { packetOf, type PeerSocket } from './socket'

/** A connection that has been let in. */
export class Peer implements Participant {
  /** A kicked socket can go on talking until its close completes, and must not be heard. */
  kicked = false
  inbox?: Inbox

  constructor(
    readonly socket: PeerSocket,
    readonly role: Role,
    readonly user: string,
    public name?: string,
  ) {}

  get arrival(): ServerEvent {
    return { type: 'server_join', role: this.role, user: this.user, name: this.name }
  }

  get departure(): ServerEvent {
    return { type: 'server_leave', role: this.role, user: this.user }
  }

  send(message: object): void {
    this.socket.send(packetOf(message))
  }

  charge(ms: number): void {
    this.inbox?.charge(ms)
  }

  tell(event: ServerEvent): void {
    this.send(event)
  }

  authorize(): void {
    this.tell({ type: 'server_authorized', message: `Authorized as ${this.role}` })
  }

  complain(message: string): void {
    this.tell({ type: 'server_error', message })
  }

  kick(message: Kick): void {
    this.kicked = true
    this.tell({ type: 'server_disconnect', message })
    this.socket.close(CloseCode.kicked)
  }
}
