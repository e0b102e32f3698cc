import type { GuestList } from '@/lib/protocol/directed-room'
import type { GuestNames } from './audience/guest-names'
import type { Rehearsal } from './rehearsal/rehearsal'
import type { ShowRun } from './show-run'

/** Who the show is playing for just now: the real audience, a rehearsal's, or nobody. */
export class AudienceState {
  /** The audience's own run, which waits during a rehearsal. */
  real: ShowRun | undefined
  names: GuestNames | undefined
  rehearsal: Rehearsal | undefined

  constructor(private readonly realGuests: GuestList) {}

  get run(): ShowRun | undefined {
    return this.rehearsal?.run ?? this.real
  }

  get guests(): GuestList {
    return this.rehearsal?.crowd ?? this.realGuests
  }

  clear(): void {
    this.rehearsal?.dispose()
    this.real = this.names = this.rehearsal = undefined
  }
}
