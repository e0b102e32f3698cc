import { LastError, LinkRefusal, type JoinAsClient, type Link } from '@/lib/links/link'
import { LinkClient } from '@/lib/links/link-client'
import type { LinkStatus } from '@/lib/protocol/links'
import { errorMessage } from '@/lib/protocol/problem'
import {
  openTcp,
  openUdp,
  PLAIN_TEXT,
  type ControlSocket,
  type ControlSocketOptions,
} from './sockets'

export type ControlKind = 'UDP' | 'TCP' | 'OSC'

export interface ControlOptions {
  kind: ControlKind
  host: string
  port: number
  /** What ends each reply over TCP. */
  terminator: string
  join: JoinAsClient
  now: () => number
  date: () => number
  /** For what is a fault of Kupol's rather than the controller's. */
  onFault: (error: unknown) => void
  retryMs?: number
}

const RETRY_MS = 5000

/** Lets show-control desks in on one port. If the port is taken, it keeps trying. */
export class ControlLink implements Link {
  /** Settles after the first attempt to listen. */
  readonly started = Promise.resolve().then(() => this.open())
  private readonly clients = new Map<string, LinkClient>()
  private socket?: ControlSocket
  private readonly lastError = new LastError(() => this.options.date())
  private retry?: ReturnType<typeof setTimeout>
  private isClosed = false

  constructor(private readonly options: ControlOptions) {}

  get port(): number {
    return this.socket?.port ?? this.options.port
  }

  get status(): LinkStatus {
    const { socket, port } = this
    const count = socket?.controllers ?? 0
    const who = socket
      ? `${count || 'no'} ${count === 1 ? 'controller' : 'controllers'}`
      : 'not listening'
    const state = !socket ? 'failed' : count > 0 ? 'connected' : 'waiting'
    return {
      name: `Show control over ${this.options.kind}`,
      state,
      detail: `Port ${port}, ${who}`,
      lastError: this.lastError.latest,
    }
  }

  close(): void {
    this.isClosed = true
    clearTimeout(this.retry)
    this.socket?.close()
    this.socket = undefined
  }

  private async open(): Promise<void> {
    try {
      this.socket = await this.openSocket()
      if (this.isClosed) this.close()
    } catch (error) {
      const isTaken = (error as NodeJS.ErrnoException).code === 'EADDRINUSE'
      this.lastError.note(isTaken ? `Another program has port ${this.port}` : errorMessage(error))
      if (!this.isClosed)
        this.retry = setTimeout(() => void this.open(), this.options.retryMs ?? RETRY_MS)
    }
  }

  private async openSocket(): Promise<ControlSocket> {
    const { kind, terminator, onFault } = this.options
    const options: ControlSocketOptions = {
      ...this.options,
      seatFor: (key) => this.seatFor(key),
      onError: (error) => {
        this.lastError.note(errorMessage(error))
        if (!(error instanceof LinkRefusal || error instanceof SyntaxError)) onFault(error)
      },
    }
    if (kind === 'TCP') return openTcp(options, terminator)
    if (kind === 'UDP') return openUdp(options, PLAIN_TEXT)
    const { decodeOsc, encodeOsc } = await import('@/lib/links/igloo/osc')
    return openUdp(options, { decode: decodeOsc, encode: encodeOsc })
  }

  private seatFor(key: string): LinkClient | undefined {
    const client =
      this.clients.get(key) ??
      LinkClient.connect(this.options.join, key, () => this.clients.delete(key))
    if (client) this.clients.set(key, client)
    return client
  }
}
