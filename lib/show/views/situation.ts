import type { GuestList, DirectedRoom } from '@/lib/protocol/directed-room'
import type { GuestNames } from '@/lib/show/audience/guest-names'
import type { Performance } from '@/lib/show/performance'
import type { Projector } from '@/lib/show/projector'
import type { Repertoire } from '@/lib/show/repertoire'
import type { CityInfo } from '@/lib/show/city-info'
import type { ShowClock, Timing } from '@/lib/show/timing'

/**
 * All that views are made from. They pick fields by name, so that a new one stays private until
 * it is listed.
 */
export interface Situation {
  readonly stage: DirectedRoom
  readonly guests: GuestList
  readonly names: GuestNames | undefined
  readonly repertoire: Pick<Repertoire, 'show' | 'settings'>
  readonly projector: Pick<Projector, 'twin'>
  readonly performance: Performance | undefined
  readonly rehearsal: object | undefined
  readonly problems: string[]
  readonly timing: Timing
  readonly clock: ShowClock
  readonly options: { cityInfo: CityInfo; joinUrl: (code: string) => string }
}
