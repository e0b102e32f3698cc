import { LinkRefusal } from '@/lib/links/link'
import type { LinkClient } from '@/lib/links/link-client'
import { giveWay } from '@/lib/protocol/give-way'
import { formatUri, type Query, type UriMessage } from '@/lib/protocol/igloo-uri'
import type { Property } from './paths'

const MOST_SUBSCRIPTIONS = 512
const LONGEST_TOPIC = 1024

interface Subscription {
  path: string
  property: Property
  /** The id of a layer or a change, if it is about one. */
  about: Query
  /** As it was last sent. */
  told?: string
}

/** The properties that one desk follows. */
export class Subscriptions {
  private readonly byTopic = new Map<string, Subscription>()
  private hasNews = false

  constructor(
    private readonly client: LinkClient,
    private readonly send: (message: UriMessage) => void,
    private readonly onError: (error: unknown) => void,
  ) {}

  add(name: string, property: Property, query: Query): void {
    const about = itemNamedIn(query, property)
    const topic = formatUri({ path: name, query: about })
    if (topic.length > LONGEST_TOPIC) throw new LinkRefusal('invalidAddress', 'id: is too long')
    if (this.byTopic.size >= MOST_SUBSCRIPTIONS && !this.byTopic.has(topic)) {
      throw new LinkRefusal('systemLocked', `The limit is ${MOST_SUBSCRIPTIONS} subscriptions`)
    }
    // A desk subscribes when it starts, which may be long before a scene brings the layer.
    if (about.length === 0) property.get(this.client, query)
    const subscription = { path: `${name}/get`, property, about }
    this.byTopic.set(topic, subscription)
    this.tell(subscription)
  }

  remove(name: string, property: Property, query: Query): void {
    this.byTopic.delete(formatUri({ path: name, query: itemNamedIn(query, property) }))
  }

  clear(): void {
    this.byTopic.clear()
  }

  /** However many changes come while it waits for its turn, the desk is told once. */
  changed(): void {
    if (this.hasNews || this.byTopic.size === 0) return
    this.hasNews = true
    Promise.resolve(giveWay())
      .then(() => this.publish())
      .catch(this.onError)
  }

  publish(): void {
    if (!this.hasNews) return
    this.hasNews = false
    for (const subscription of this.byTopic.values()) this.tell(subscription)
  }

  private tell(subscription: Subscription): void {
    const message = this.valueOf(subscription)
    const text = message && formatUri(message)
    if (message && text !== subscription.told) this.send(message)
    subscription.told = text
  }

  private valueOf({ path, property, about }: Subscription): UriMessage | undefined {
    const { client } = this
    const id = about[0]?.[1]
    if (id !== undefined && !property.itemsIn?.(client.twin).some((item) => item.id === id))
      return undefined
    try {
      return { path, query: property.get(client, about) }
    } catch (error) {
      if (error instanceof LinkRefusal) return undefined
      throw error
    }
  }
}

function itemNamedIn(query: Query, { itemsIn }: Property): Query {
  return itemsIn ? query.filter(([key]) => key === 'id').slice(-1) : []
}
