import type { Participant } from '@/lib/protocol/directed-room'
import { CloseCode, type Kick, type Role, type ServerEvent } from '@/lib/protocol/relay'
import type { Allowance, Inbox } from './rate-limits'

/** A connection that has been let in. */
export class Peer implements Participant {
  /** A kicked socket can go on talking until its close completes, and must not be heard. */
  kicked = false
  inbox?: Inbox
  knows?: readonly string[]
  isDisplay = false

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
    this.socket.send(AUTHORIZED[this.role])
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

/** A message on its way out. A transport keeps its encoding here, so a broadcast is framed once. */
export interface Packet {
  readonly text: string
  /** It keeps its place, but may wait a few milliseconds to share a write with later packets. */
  readonly isUnhurried?: boolean
  frame?: Uint8Array
}

export const packetOf = (message: object): Packet => ({ text: JSON.stringify(message) })

const authorizedAs = (role: Role): Packet =>
  packetOf({ type: 'server_authorized', message: `Authorized as ${role}` } satisfies ServerEvent)

const AUTHORIZED: Record<Role, Packet> = {
  host: authorizedAs('host'),
  client: authorizedAs('client'),
  guest: authorizedAs('guest'),
}

/** The close code for a fault of the server's own. */
export const INTERNAL_ERROR = 1011

/** All that the relay needs of a connection. */
export interface PeerSocket {
  readonly address: string
  /** When it connected, by `performance.now()`. */
  readonly openedAt?: number
  readonly unsentBytes: number
  send(packet: Packet): void
  /** Sends what is waiting, then closes. */
  close(code: number): void
  /** A larger message closes the socket with code 1009, before its body is read. */
  limitMessageSize(bytes: number): void
  /** Reads no more until the function that it returns is called. */
  pause?(): () => void
  /** How long it has been paused since this was last asked. */
  takePausedMs?(): number
  /** How much of the thread's time reading its frames may take before it is paused. */
  limitTime?(allowance: Allowance): void
}

/** What a transport tells the relay about a connection. */
export interface SocketListener {
  received(text: string): void
  closed(): void
}
