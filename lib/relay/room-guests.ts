import { nameHas, type GuestList } from '@/lib/protocol/directed-room'
import { Kick } from '@/lib/protocol/relay'
import type { GuestName } from '@/lib/protocol/show-state'
import type { Peer } from './peer'
import type { Session } from './session'

const named = ({ user, name = '' }: { user: string; name?: string }): GuestName => ({ user, name })

interface GuestRoom {
  readonly session: Session | undefined
  readonly guests: Iterable<Peer>
  readonly guestCount: number
  kick(peers: (Peer | undefined)[], reason: Kick): void
}

/** A room's guests, as its director sees and moderates them. */
export class RoomGuests implements GuestList {
  constructor(private readonly room: GuestRoom) {}

  get count(): number {
    return this.room.guestCount
  }

  get removed(): GuestName[] {
    return [...(this.room.session?.removed ?? [])].map((user) => ({
      user,
      name: this.nameOf(user) ?? '',
    }))
  }

  latest(count: number): GuestName[] {
    return this.room.session?.arrivals.latest(count).map(named) ?? []
  }

  find(part: string): GuestName[] {
    const { session, guests } = this.room
    return [...guests]
      .map((guest) => ({ ...named(guest), typed: session?.get(guest.user)?.typedName }))
      .filter(nameHas(part))
      .map(named)
  }

  nameOf(user: string): string | undefined {
    const guest = this.room.session?.get(user)
    return guest && named(guest).name
  }

  isRemoved(user: string): boolean {
    return this.room.session?.removed.has(user) ?? false
  }

  rename(user: string, name: string): void {
    const { session } = this.room
    session?.set(user, { name: session.distinct(name, user), renamed: true })
  }

  remove(user: string): void {
    const { session } = this.room
    session?.amend(user, { removed: true })
    this.room.kick([session?.guests.get(user)], Kick.removed)
  }

  readmit(user: string): void {
    this.room.session?.amend(user, { removed: false })
  }
}
