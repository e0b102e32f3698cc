import { LinkRefusal } from '@/lib/links/link'
import { STALL_MS, type LinkClient } from '@/lib/links/link-client'
import { giveWay } from '@/lib/protocol/give-way'
import type { UriMessage } from '@/lib/protocol/igloo-uri'
import { isRelease, queryOf } from './paths'
import { PICTURE_PATHS } from './picture-paths'
import { PLAN_PATHS } from './plan-paths'
import { SHOW_PATHS } from './show-paths'
import { Subscriptions } from './subscriptions'

/** Of these paths, which only ever gain members. */
const VERSION = '1.0'
export const MOST_WAITING = 256
const LONGEST_ERROR = 300
/** Anyone can send from a forged address, and an error is longer than what causes it. */
const STRANGERS_ERRORS_A_SECOND = 20
const TOO_LATE = new LinkRefusal('systemLocked', 'The show was held up, so that came too late')
const TOO_FAST = new LinkRefusal('systemLocked', 'Messages come too fast, so some were dropped')

const PROPERTIES = new Map(
  Object.entries({
    ...PICTURE_PATHS.properties,
    ...PLAN_PATHS.properties,
    ...SHOW_PATHS.properties,
  }),
)
const ACTIONS = new Map(
  Object.entries({ ...PICTURE_PATHS.actions, ...PLAN_PATHS.actions, ...SHOW_PATHS.actions }),
)
/** Answering an answer would keep two servers talking for ever. */
const ANSWERS = ['error', 'app/pong', 'app/authorised']

export interface ControllerContext {
  /** Returns `undefined` for a wrong key. */
  seatFor(key: string): LinkClient | undefined
  onError(error: unknown): void
}

/** One desk's conversation, whichever way its messages come. */
export class Controller {
  isEnded = false
  private client?: LinkClient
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
    return this.client !== undefined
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
    this.disconnect()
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
    const { client } = this
    if (!client) throw new LinkRefusal('notAuthorised', 'Send apikey with the client token first')

    this.hasAddedLayer ||= path === 'layer/add'
    const action = ACTIONS.get(path)
    if (action && isRelease(query)) return
    if (action && isStale) throw TOO_LATE
    if (action) return action(client, query)
    const [, name = '', verb] = /^(.*)\/([^/]*)$/.exec(path) ?? []
    const property = PROPERTIES.get(name)
    if (property && verb === 'get') return this.send({ path, query: property.get(client, query) })
    if (property?.set && verb === 'set') return property.set(client, query)

    if (property && verb === 'subscribe') return this.subscriptions?.add(name, property, query)
    if (property && verb === 'unsubscribe') return this.subscriptions?.remove(name, property, query)
    throw new LinkRefusal('invalidAddress', `There is no ${path.slice(0, 80)}`)
  }

  private async authorise(key: string): Promise<void> {
    const client = this.context.seatFor(key)
    if (!client) throw new LinkRefusal('notAuthorised', 'That is not a client token')
    if (client === this.client) return
    this.disconnect()
    this.client = client
    this.subscriptions = new Subscriptions(
      client,
      (message) => this.send(message),
      (error) => this.fail(error),
    )
    this.stopListening = client.listen({
      changed: () => this.subscriptions?.changed(),
      layerFailed: (id, error) =>
        this.hasAddedLayer &&
        this.fail(new LinkRefusal('invalidAddress', `Layer "${id}": ${error}`)),
      closed: () => this.disconnect(),
    })
    await client.ready
    if (this.client !== client)
      throw new LinkRefusal('systemLocked', 'The show cannot be reached just now')
  }

  private disconnect(): void {
    this.stopListening?.()
    this.subscriptions?.clear()
    this.client = this.stopListening = this.subscriptions = undefined
  }

  /** A stranger's packet gets one reply, however many messages it holds. */
  private send(message: UriMessage): void {
    if (this.hasReplied && !this.isAuthorised) return
    this.hasReplied = true
    this.transmit(message)
  }

  private fail(error: unknown): void {
    const refusal =
      error instanceof SyntaxError ? new LinkRefusal('invalidAddress', error.message) : error
    this.context.onError(refusal)
    const { type, message } =
      refusal instanceof LinkRefusal
        ? refusal
        : new LinkRefusal('systemLocked', 'The server failed')
    if (!this.isAuthorised && !this.mayTellStranger()) return
    this.send({ path: 'error', query: queryOf({ type, message: message.slice(0, LONGEST_ERROR) }) })
  }

  private mayTellStranger(): boolean {
    const nowMs = this.now()
    if (nowMs - this.errors.sinceMs >= 1000) this.errors = { sinceMs: nowMs, count: 0 }
    return ++this.errors.count <= STRANGERS_ERRORS_A_SECOND
  }
}
