import { setTimeout } from 'node:timers/promises'
import type { JsonObject } from '@/lib/protocol/json'
import { HEARTBEAT } from '@/lib/protocol/relay'
import { ShowResponse, type ShowRequest } from '@/lib/protocol/show-request'
import type { ShowSettings } from '@/lib/protocol/show-settings'
import { PresenterShowState, ShowPicture } from '@/lib/protocol/show-state'
import { TwinResponse, type TwinRequest } from '@/lib/protocol/twin'
import { applyRequest, INITIAL_TWIN, type TwinState } from '@/lib/twin/state'
import { LinkRefusal, type ClientConnection, type JoinAsClient } from './link'

/** The director holds back its state and its picture for up to an eighth of a second. */
const CATCH_UP_MS = 150
/** A command that is held up for longer is no longer what its sender wants. */
export const STALL_MS = 5000

export interface LinkClientListener {
  changed?(): void
  layerFailed?(id: string, error: string): void
  closed?(): void
}

/** One client of a service, through which links act as a presenter does. */
export class LinkClient {
  /** A plain service has none, and its picture is only what was sent from here. */
  show?: PresenterShowState
  twin: TwinState = INITIAL_TWIN
  /** When `show` came. */
  private shownMs = 0
  private connection?: ClientConnection
  private settle = (): void => {}
  /** Resolves once the room has said how things stand, which takes a moment in a cluster. */
  readonly ready = new Promise<void>((resolve) => (this.settle = resolve))
  private readonly listeners = new Set<LinkClientListener>()
  private readonly awaited: ((error: string) => void)[] = []

  private constructor(private readonly onClose: () => void) {}

  /** Returns `undefined` for a wrong key. */
  static connect(
    join: JoinAsClient,
    key: string,
    onClose = (): void => {},
  ): LinkClient | undefined {
    const seat = new LinkClient(onClose)
    seat.connection = join(key, {
      received: (message) => seat.receive(message),
      closed: () => seat.close(),
    })
    // With a second field, a ping is answered by the room and not by the nearest node.
    seat.connection?.send({ type: HEARTBEAT.ping, to: 'the room' })
    return seat.connection && seat
  }

  /** Returns a function that stops it. The seat is given up with its last listener. */
  listen(listener: LinkClientListener): () => void {
    this.listeners.add(listener)
    return () => {
      if (this.listeners.delete(listener) && this.listeners.size === 0) this.close()
    }
  }

  /** Takes the change as made, since the director's own picture follows a moment later. */
  apply(request: TwinRequest): void {
    if (this.show?.code === null) throw new LinkRefusal('systemLocked', 'No dome has connected yet')
    const { state, outcomes } = applyRequest(this.twin, request)
    const error = outcomes.find((outcome) => outcome.error)?.error
    if (error && this.show) throw new LinkRefusal('invalidAddress', error)
    this.connection?.send(request)
    this.twin = state
    this.notify()
  }

  /** Resolves once the outcome is here, so that the next message can name a new scene's layer. */
  async command(request: ShowRequest): Promise<void> {
    await this.ask(request)
    await setTimeout(CATCH_UP_MS)
  }

  /** For settings that move no story. It waits for no state, since a fader sends dozens a second. */
  async adjust(settings: Partial<ShowSettings>): Promise<void> {
    await this.ask({ type: 'ShowRequest', action: 'configure', settings })
    const show = this.requireShow()
    this.show = { ...show, settings: { ...show.settings, ...settings } }
    this.notify()
  }

  requireShow(): PresenterShowState {
    if (this.show) return this.show
    throw new LinkRefusal('invalidAddress', 'This service does not run a show')
  }

  close(): void {
    const { connection: connection } = this
    if (!connection) return
    this.connection = undefined
    this.settle()
    this.onClose()
    connection.close()
    for (const settle of this.awaited.splice(0)) settle('The key is no longer valid')
    for (const listener of this.listeners) listener.closed?.()
  }

  private async ask(request: ShowRequest): Promise<void> {
    const notAfter = this.requireShow().clock + performance.now() - this.shownMs + STALL_MS
    if (!this.connection) throw new LinkRefusal('systemLocked', 'The key is no longer valid')
    const error = await new Promise<string>((resolve) => {
      this.awaited.push(resolve)
      this.connection?.send({ ...request, notAfter })
    })
    if (error) throw new LinkRefusal('systemLocked', error)
  }

  private receive(message: JsonObject): void {
    if (message.type === HEARTBEAT.pong) return this.settle()
    if (message.type === 'ShowState') {
      const show = PresenterShowState.safeParse(message).data
      if (show) [this.show, this.shownMs] = [show, performance.now()]
      return this.notify()
    }
    if (message.type === 'ShowPicture') {
      this.twin = ShowPicture.safeParse(message).data ?? this.twin
      return this.notify()
    }
    if (message.type === 'ShowResponse')
      return this.awaited.shift()?.(ShowResponse.safeParse(message).data?.error ?? '')
    const reply =
      message.type === 'LayerResponse' ? TwinResponse.safeParse(message).data : undefined
    if (reply?.type !== 'LayerResponse' || !reply.error) return
    for (const listener of this.listeners) listener.layerFailed?.(reply.id, reply.error)
  }

  private notify(): void {
    for (const listener of this.listeners) listener.changed?.()
  }
}
