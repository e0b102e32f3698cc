import { Refusal } from '@/lib/links/refusal'
import type { Seat } from '@/lib/links/seat'
import { formatUri, type Query, type UriMessage } from '@/lib/protocol/igloo-uri'
import { queryOf } from './arguments'
import type { Property } from './paths'
import { PICTURE_PATHS } from './picture-paths'
import { SHOW_PATHS } from './show-paths'

/** Of these paths, which only ever gain members. */
const VERSION = '1.0'
export const MOST_WAITING = 256
const MOST_SUBSCRIPTIONS = 512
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

interface Subscription {
  path: string
  property: Property
  query: Query
  /** As it was last sent. */
  told?: string
}

/** One desk's conversation, whichever way its messages come. */
export class Controller {
  private seat?: Seat
  private stopListening?: () => void
  private readonly subscriptions = new Map<string, Subscription>()
  private hasAddedLayer = false
  private queue = Promise.resolve()
  private waiting = 0
  private isEnded = false

  constructor(
    private readonly send: (message: UriMessage) => void,
    private readonly context: ControllerContext,
  ) {}

  get isAuthorised(): boolean {
    return this.seat !== undefined
  }

  /** Resolves once all that has been received so far is done. */
  get finished(): Promise<void> {
    return this.queue
  }

  /** Messages take effect in their order. `read` may throw for what cannot be understood. */
  receive(read: () => UriMessage[]): void {
    if (this.waiting >= MOST_WAITING) return this.context.onError(TOO_FAST)
    this.waiting++
    const fail = (error: unknown): void => this.fail(error)
    this.queue = this.queue
      .then(async () => {
        for (const message of read().slice(0, MOST_WAITING)) {
          // A stranger's packet gets one error, however many messages it holds.
          await (this.isAuthorised ? this.obey(message).catch(fail) : this.obey(message))
        }
      })
      .catch(fail)
      .finally(() => this.waiting--)
  }

  end(): void {
    this.isEnded = true
    this.leaveSeat()
  }

  private async obey({ path, query }: UriMessage): Promise<void> {
    if (this.isEnded || ANSWERS.includes(path)) return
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
    if (action) return action(seat, query)
    const [, name = '', verb] = /^(.*)\/([^/]*)$/.exec(path) ?? []
    const property = PROPERTIES.get(name)
    if (property && verb === 'get') return this.send({ path, query: property.get(seat, query) })
    if (property?.set && verb === 'set') return property.set(seat, query)

    const about = query.filter(([each]) => each === 'id')
    const topic = formatUri({ path: name, query: about })
    if (property && verb === 'unsubscribe') return void this.subscriptions.delete(topic)
    if (!property || verb !== 'subscribe')
      throw new Refusal('invalidAddress', `There is no ${path.slice(0, 80)}`)
    if (this.subscriptions.size >= MOST_SUBSCRIPTIONS && !this.subscriptions.has(topic)) {
      throw new Refusal('systemLocked', `The limit is ${MOST_SUBSCRIPTIONS} subscriptions`)
    }
    // A desk subscribes when it starts, which may be long before a scene brings the layer.
    if (about.length === 0) property.get(seat, query)
    this.subscriptions.set(topic, { path: `${name}/get`, property, query: about })
    this.publish()
  }

  private async authorise(key: string): Promise<void> {
    const seat = this.context.seatFor(key)
    if (!seat) throw new Refusal('notAuthorised', 'That is not a client token')
    if (seat === this.seat) return
    this.leaveSeat()
    this.seat = seat
    this.stopListening = seat.listen({
      changed: () => this.publish(),
      layerFailed: (id, error) =>
        this.hasAddedLayer && this.fail(new Refusal('invalidAddress', `Layer "${id}": ${error}`)),
      closed: () => this.leaveSeat(),
    })
    await seat.seated
    if (this.seat !== seat) throw new Refusal('systemLocked', 'The show cannot be reached just now')
  }

  private leaveSeat(): void {
    this.stopListening?.()
    this.seat = this.stopListening = undefined
    this.subscriptions.clear()
  }

  private publish(): void {
    for (const subscription of this.subscriptions.values()) {
      const message = this.valueOf(subscription)
      const text = message && formatUri(message)
      if (message && text !== subscription.told) this.send(message)
      subscription.told = text
    }
  }

  private valueOf({ path, property, query }: Subscription): UriMessage | undefined {
    try {
      return this.seat && { path, query: property.get(this.seat, query) }
    } catch (error) {
      if (error instanceof Refusal) return undefined
      throw error
    }
  }

  private fail(error: unknown): void {
    const refusal =
      error instanceof SyntaxError ? new Refusal('invalidAddress', error.message) : error
    this.context.onError(refusal)
    const { type, message } =
      refusal instanceof Refusal ? refusal : new Refusal('systemLocked', 'The server failed')
    this.send({ path: 'error', query: queryOf({ type, message }) })
  }
}
