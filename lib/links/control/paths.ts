import type { Query } from '@/lib/protocol/igloo-uri'
import type { Seat } from '@/lib/links/seat'

export type Action = (seat: Seat, query: Query) => Promise<void> | void

export interface Property {
  get: (seat: Seat, query: Query) => Query
  set?: Action
  /** Each layer has its own, named by `id`. */
  isOfLayer?: boolean
}

/** What a controller can reach. */
export interface Paths {
  properties: Record<string, Property>
  /** They take no value, so a button's release does nothing. */
  actions: Record<string, Action>
}
