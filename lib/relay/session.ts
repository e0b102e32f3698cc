import { randomUUID } from 'node:crypto'
import {
  type NameRegister,
  type Naming,
  nameHas,
  type GuestList,
} from '@/lib/protocol/directed-room'
import { Kick } from '@/lib/protocol/relay'
import type { GuestName } from '@/lib/protocol/show-state'
import { NameIndex } from './guest-name'
import { packetOf, type Packet, type Peer } from './peer'
import type { RoomContext } from './room-context'
import type { GuestRecord, SessionRecord, SessionStore, StoredSession } from './session-store'

const STORED_FIELDS = ['name', 'typedName', 'nameStatus', 'renamed', 'removed'] as const

export function newSession(serviceId: string, context: RoomContext): StoredSession {
  const [id, code, startedAt] = [randomUUID(), context.newCode(), context.date()]
  return {
    session: { id, serviceId, code, resumable: false, locked: false, startedAt },
    guests: [],
  }
}

/** One audience: its code, who is here, and who would be known on returning. */
export class Session implements NameRegister {
  record: SessionRecord
  /** By user, in order of arrival. */
  readonly guests = new Map<string, Peer>()
  readonly arrivals = new Arrivals<Peer>((peer) => this.guests.get(peer.user) === peer)
  /** By user. They are never forgotten, since that would let them back in. */
  readonly removed = new Set<string>()
  /** By user, longest gone first. Their ids stay reserved, since answers may be stored by them. */
  private readonly absent = new Set<string>()
  private readonly remembered = new Map<string, GuestRecord>()
  private readonly byDevice = new Map<string, GuestRecord>()
  private readonly names = new NameIndex()

  constructor(
    { session, guests }: StoredSession,
    private readonly store: SessionStore,
    private readonly maxAbsent: number,
  ) {
    this.record = session
    for (const guest of guests) {
      this.index(guest)
      this.noteAbsence(guest.user)
    }
  }

  save(changes: Partial<SessionRecord> = {}): void {
    this.record = { ...this.record, ...changes }
    this.store.saveSession(this.record)
  }

  sendToGuests(messageFor: (user: string) => object): void {
    const packets = new Map<object, Packet>()
    for (const guest of this.guests.values()) {
      const message = messageFor(guest.user)
      const packet = packets.get(message) ?? packetOf(message)
      packets.set(message, packet)
      guest.socket.send(packet)
    }
  }

  knowsUser(user: string): boolean {
    return this.guests.has(user) || this.remembered.has(user)
  }

  get size(): number {
    return this.remembered.size
  }

  users(): Iterable<string> {
    return this.remembered.keys()
  }

  get(user: string): GuestRecord | undefined {
    return this.remembered.get(user) ?? this.guests.get(user)
  }

  set(user: string, naming: Naming): void {
    this.amend(user, naming)
    const peer = this.guests.get(user)
    if (peer) peer.name = naming.name
  }

  isTaken(name: string, byOtherThan: string): boolean {
    return this.names.isTaken(name, byOtherThan)
  }

  distinct(name: string, user: string): string {
    return this.names.distinct(name, user, this.get(user)?.name)
  }

  guestWithDevice(deviceKey: string | undefined): GuestRecord | undefined {
    return deviceKey === undefined ? undefined : this.byDevice.get(deviceKey)
  }

  /** Stores what has changed about a guest, who is known from then on. */
  amend(user: string, changes: Omit<GuestRecord, 'user'>): void {
    const before = this.remembered.get(user)
    const guest = { user, ...before, ...changes }
    if (before && STORED_FIELDS.every((field) => before[field] === guest[field])) return
    this.index(guest)
    if (!this.guests.has(user)) this.noteAbsence(user)
    this.store.saveGuest(this.record.id, guest)
  }

  /** Returns the same guest's older connection, if it had one. */
  seat(guest: Peer): Peer | undefined {
    const older = this.guests.get(guest.user)
    this.guests.set(guest.user, guest)
    this.arrivals.add(guest)
    this.absent.delete(guest.user)
    return older
  }

  /** Returns false for an old socket that closes after its replacement has opened. */
  unseat(guest: Peer): boolean {
    if (this.guests.get(guest.user) !== guest) return false
    this.guests.delete(guest.user)
    if (this.remembered.has(guest.user)) this.noteAbsence(guest.user)
    if (this.absent.size > this.maxAbsent) this.forgetLongestGone()
    return true
  }

  private index(guest: GuestRecord): void {
    this.names.delete(this.remembered.get(guest.user)?.name, guest.user)
    this.names.add(guest.name, guest.user)
    this.remembered.set(guest.user, guest)
    if (guest.deviceKey !== undefined) this.byDevice.set(guest.deviceKey, guest)
    if (guest.removed) this.removed.add(guest.user)
    else this.removed.delete(guest.user)
  }

  private noteAbsence(user: string): void {
    if (this.removed.has(user)) this.absent.delete(user)
    else this.absent.add(user)
  }

  private forgetLongestGone(): void {
    const [user = ''] = this.absent
    this.byDevice.delete(this.remembered.get(user)?.deviceKey ?? '')
    this.names.delete(this.remembered.get(user)?.name, user)
    this.remembered.delete(user)
    this.absent.delete(user)
    this.store.forgetGuest(this.record.id, user)
  }
}

const SLACK = 64

/** The order in which people came, so that the latest are found without walking the crowd. */
export class Arrivals<Person> {
  private order: Person[] = []
  private sweepAt = SLACK

  constructor(private readonly isHere: (person: Person) => boolean) {}

  add(person: Person): void {
    this.order.push(person)
    if (this.order.length < this.sweepAt) return
    this.order = this.order.filter(this.isHere)
    this.sweepAt = this.order.length * 2 + SLACK
  }

  /** Oldest first. Those who are found to have left are dropped, so they are passed only once. */
  latest(count: number): Person[] {
    const found: Person[] = []
    while (found.length < count) {
      const person = this.order.pop()
      if (person === undefined) break
      if (this.isHere(person)) found.push(person)
    }
    this.order.push(...found.reverse())
    return found
  }
}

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
