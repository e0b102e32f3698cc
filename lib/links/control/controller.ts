import { Refusal } from '@/lib/links/refusal'
import { STALL_MS, type Seat } from '@/lib/links/seat'
import { giveWay } from '@/lib/protocol/give-way'
import type { UriMessage } from '@/lib/protocol/igloo-uri'
import { isRelease, queryOf } from './arguments'
import { PICTURE_PATHS } from './picture-paths'
import { SHOW_PATHS } from './show-paths'
import { Subscriptions } from './subscriptions'

/** Of these paths, which only ever gain members. */
const VERSION = '1.0'
export const MOST_WAITING = 256
const LONGEST_ERROR = 300
/** Anyone can send from a forged address, and an error is longer than what causes it. */
const STRANGERS_ERRORS_A_SECOND = 20
const TOO_LATE = new Refusal('systemLocked', 'The show was held up, so that came too late')
const TOO_FAST = new Refusal('systemLocked', 'Messages come too fast, so some were dropped')

const PROPERTIES = new Map(
  Object.entries({ ...PICTURE_PATHS.properties, ...SHOW_PATHS.properties }),
)
const ACTIONS = new Map(Object.entries({ ...PICTURE_PATHS.actions, ...SHOW_PATHS.actions }))
/** Answering an answer would keep two servers talking for ever. */
const ANSWERS = ['error', 'app/pong', 'app/authorised']

export interface ControllerContext {
  /** Returns `undefined` for a wrong key. */
  seatFor(key: string): Seat | undefined
  onError(error: unknown): void
}

/** One desk's conversation, whichever way its messages come. */
export class Controller {
  isEnded = false
  private seat?: Seat
  private stopListening?: () => void
  private subscriptions?: Subscriptions
  private hasAddedLayer = false
  private queue = Promise.resolve()
  private waiting = 0
  /** Actions that were received before this waited out a stall. */
  private staleBeforeMs = -Infinity
  private errors = { sinceMs: -Infinity, count: 0 }
  private hasReplied = false

  constructor(
    private readonly transmit: (message: UriMessage) => void,
    private readonly context: ControllerContext,
    private readonly now = (): number => performance.now(),
  ) {}

  get isAuthorised(): boolean {
    return this.seat !== undefined
  }

  /** Resolves once all that has been received so far is done. */
  get finished(): Promise<void> {
    return this.queue
  }

  get isFull(): boolean {
    return this.waiting >= MOST_WAITING
  }

  /** A packet's messages take effect in their order. `read` may throw for what cannot be understood. */
  receive(read: () => UriMessage[]): void {
    if (this.isFull) return this.context.onError(TOO_FAST)
    this.waiting++
    const receivedMs = this.now()
    this.queue = this.queue
      .then(() => this.obeyPacket(read, receivedMs))
      .catch((error: unknown) => this.fail(error))
      .finally(() => this.waiting--)
  }

  end(): void {
    this.isEnded = true
    this.leaveSeat()
  }

  private async obeyPacket(read: () => UriMessage[], receivedMs: number): Promise<void> {
    if (!this.isEnded) await giveWay()
    if (this.isEnded) return
    this.hasReplied = false
    for (const [at, message] of read().entries()) {
      if (at === MOST_WAITING) throw TOO_FAST
      if (at > 0) await giveWay()
      const startedMs = this.now()
      try {
        await this.obey(message, receivedMs < this.staleBeforeMs)
      } catch (error) {
        if (!this.isAuthorised) throw error
        this.fail(error)
      }
      const endedMs = this.now()
      if (endedMs - startedMs > STALL_MS) this.staleBeforeMs = endedMs
    }
  }

  private async obey({ path, query }: UriMessage, isStale: boolean): Promise<void> {
    if (this.isEnded || ANSWERS.includes(path)) return
    this.subscriptions?.publish()
    if (path === 'app/ping')
      return this.send({ path: 'app/pong', query: queryOf({ authorised: this.isAuthorised }) })

    // A tool that opens a new socket for each message sends the key along with it.
    const isLogin = /^apikey$/i.test(path)
    const key = query.find(([name]) => (isLogin ? /^value$/ : /^apikey$/i).test(name))?.[1]
    if (isLogin || key !== undefined) await this.authorise(typeof key === 'string' ? key : '')
    if (isLogin) return this.send({ path: 'app/authorised', query: queryOf({ version: VERSION }) })
    const { seat } = this
    if (!seat) throw new Refusal('notAuthorised', 'Send apikey with the client token first')

    this.hasAddedLayer ||= path === 'layer/add'
    const action = ACTIONS.get(path)
    if (action && isRelease(query)) return
    if (action && isStale) throw TOO_LATE
    if (action) return action(seat, query)
    const [, name = '', verb] = /^(.*)\/([^/]*)$/.exec(path) ?? []
    const property = PROPERTIES.get(name)
    if (property && verb === 'get') return this.send({ path, query: property.get(seat, query) })
    if (property?.set && verb === 'set') return property.set(seat, query)

    if (property && verb === 'subscribe') return this.subscriptions?.add(name, property, query)
    if (property && verb === 'unsubscribe') return this.subscriptions?.remove(name, property, query)
    throw new Refusal('invalidAddress', `There is no ${path.slice(0, 80)}`)
  }

  private async authorise(key: string): Promise<void> {
    const seat = this.context.seatFor(key)
    if (!seat) throw new Refusal('notAuthorised', 'That is not a client token')
    if (seat === this.seat) return
    this.leaveSeat()
    this.seat = seat
    this.subscriptions = new Subscriptions(
      seat,
      (message) => this.send(message),
      (error) => this.fail(error),
    )
    this.stopListening = seat.listen({
      changed: () => this.subscriptions?.changed(),
      layerFailed: (id, error) =>
        this.hasAddedLayer && this.fail(new Refusal('invalidAddress', `Layer "${id}": ${error}`)),
      closed: () => this.leaveSeat(),
    })
    await seat.seated
    if (this.seat !== seat) throw new Refusal('systemLocked', 'The show cannot be reached just now')
  }

  private leaveSeat(): void {
    this.stopListening?.()
    this.subscriptions?.clear()
    this.seat = this.stopListening = this.subscriptions = undefined
  }

  /** A stranger's packet gets one reply, however many messages it holds. */
  private send(message: UriMessage): void {
    if (this.hasReplied && !this.isAuthorised) return
    this.hasReplied = true
    this.transmit(message)
  }

  private fail(error: unknown): void {
    const refusal =
      error instanceof SyntaxError ? new Refusal('invalidAddress', error.message) : error
    this.context.onError(refusal)
    const { type, message } =
      refusal instanceof Refusal ? refusal : new Refusal('systemLocked', 'The server failed')
    if (!this.isAuthorised && !this.mayTellStranger()) return
    this.send({ path: 'error', query: queryOf({ type, message: message.slice(0, LONGEST_ERROR) }) })
  }

  private mayTellStranger(): boolean {
    const nowMs = this.now()
    if (nowMs - this.errors.sinceMs >= 1000) this.errors = { sinceMs: nowMs, count: 0 }
    return ++this.errors.count <= STRANGERS_ERRORS_A_SECOND
  }
}
