import type { Query } from '@/lib/protocol/igloo-uri'
import type { Seat } from '@/lib/links/seat'

export type Action = (seat: Seat, query: Query) => Promise<void> | void

export interface Property {
  get: (seat: Seat, query: Query) => Query
  set?: Action
}

/** What a controller can reach. */
export interface Paths {
  properties: Record<string, Property>
  actions: Record<string, Action>
}
