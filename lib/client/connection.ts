import { isJsonObject, parseJson } from '@/lib/protocol/json'
import { CloseCode, HEARTBEAT, ServerEvent, type Role } from '@/lib/protocol/relay'
import type { ConnectionStatus, ConnectOptions, RelayConnection } from './api'

export type { ConnectionStatus }

export interface ConnectionOptions extends ConnectOptions {
  /** For runtimes without a global `WebSocket`. */
  WebSocket?: typeof WebSocket
}

const HEARTBEAT_MS = 2500
/** Counted in beats rather than time, so that a page that was busy or asleep is not misjudged. */
const SILENT_BEATS_ALLOWED = 2
const FIRST_RETRY_MS = 250
const LONGEST_RETRY_MS = 3000

/** One connection to the relay that comes back by itself until it is refused, kicked or closed. */
export class Connection implements RelayConnection {
  private socket?: WebSocket
  private authorized = false
  private everAuthorized = false
  private finished = false
  private attempts = 0
  private silentBeats = 0
  /** What the relay last said about why it would close. */
  private reason?: string
  private retryTimer?: ReturnType<typeof setTimeout>
  private heartbeatTimer?: ReturnType<typeof setInterval>

  constructor(private readonly options: ConnectionOptions) {
    this.open()
  }

  send(message: object): boolean {
    if (!this.authorized || !this.socket) return false
    this.socket.send(JSON.stringify(message))
    return true
  }

  wake(): void {
    if (this.finished) return
    if (!this.authorized) return this.open()
    this.silentBeats = SILENT_BEATS_ALLOWED - 1
    this.startHeartbeat()
    this.beat()
  }

  close(): void {
    this.finished = true
    this.abandonSocket()
  }

  private open(): void {
    this.abandonSocket()
    const socket = new (this.options.WebSocket ?? WebSocket)(this.options.url)
    this.socket = socket
    this.silentBeats = 0
    this.reason = undefined
    socket.onopen = (): void => socket.send(JSON.stringify(this.options.greeting))
    socket.onmessage = ({ data }): void => this.receive(parseJson(String(data)))
    socket.onclose = ({ code }): void => this.lost(code)
    socket.onerror = (): void => {} // A close always follows.
    this.startHeartbeat()
  }

  private receive(message: unknown): void {
    this.silentBeats = 0
    if (!isJsonObject(message) || message.type === HEARTBEAT.pong) return
    const event = ServerEvent.safeParse(message).data

    if (event?.type === 'server_disconnect') {
      this.finish({ state: 'kicked', reason: event.message })
    } else if (this.authorized) {
      this.options.onMessage(message)
    } else if (event?.type === 'server_error') {
      this.reason = event.message
    } else if (event?.type === 'server_authorized') {
      this.authorized = this.everAuthorized = true
      this.attempts = 0
      this.options.onStatus({ state: 'connected', role: roleIn(event.message) })
    }
  }

  private startHeartbeat(): void {
    clearInterval(this.heartbeatTimer)
    this.heartbeatTimer = setInterval(() => this.beat(), HEARTBEAT_MS)
  }

  private beat(): void {
    if (++this.silentBeats > SILENT_BEATS_ALLOWED) this.lost()
    else this.send({ type: HEARTBEAT.ping })
  }

  private lost(code?: number): void {
    const { reason } = this
    if (code === CloseCode.refused) return this.finish({ state: 'refused', reason: reason ?? '' })

    this.abandonSocket()
    // Jitter keeps a whole audience from returning in the same instant.
    const wait = Math.min(LONGEST_RETRY_MS, FIRST_RETRY_MS * 2 ** this.attempts++)
    this.retryTimer = setTimeout(() => this.open(), wait * (0.5 + Math.random() / 2))
    const state = this.everAuthorized ? 'reconnecting' : 'connecting'
    this.options.onStatus({ state, attempts: this.attempts, reason })
  }

  private finish(status: ConnectionStatus): void {
    this.close()
    this.options.onStatus(status)
  }

  /** A dead socket may report its close long after the next one opened, so stop listening first. */
  private abandonSocket(): void {
    clearTimeout(this.retryTimer)
    clearInterval(this.heartbeatTimer)
    this.authorized = false
    if (!this.socket) return
    this.socket.onopen = this.socket.onmessage = this.socket.onclose = null
    this.socket.close()
    this.socket = undefined
  }
}

function roleIn(authorizedMessage: string): Role {
  if (authorizedMessage.endsWith('host')) return 'host'
  return authorizedMessage.endsWith('client') ? 'client' : 'guest'
}
