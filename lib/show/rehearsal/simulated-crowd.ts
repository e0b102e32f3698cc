import { nameHas, type GuestList } from '@/lib/protocol/directed-room'
import type { GuestName } from '@/lib/protocol/show-state'

/** The real guests, with simulated ones among them. No real guest's id looks like theirs. */
export class SimulatedCrowd implements GuestList {
  /** The simulated guests who are in the room. */
  present: string[] = []
  private wanted = 0
  private arrived = 0
  private readonly names = new Map<string, string>()
  private readonly sentOut = new Set<string>()

  constructor(private readonly real: GuestList) {}

  get count(): number {
    return this.real.count + this.present.length
  }

  get removed(): GuestName[] {
    return [...this.real.removed, ...this.named([...this.sentOut])]
  }

  resize(wanted: number): void {
    this.wanted = wanted
    this.arrived = Math.min(this.arrived, wanted)
    this.seat()
  }

  /** Lets in this share of the wanted number. Returns whether anybody came. */
  admit(share: number): boolean {
    if (this.arrived === this.wanted) return false
    this.arrived = Math.min(this.wanted, this.arrived + Math.ceil(this.wanted * share))
    this.seat()
    return true
  }

  /** Real guests come last, so that someone who tries a phone finds their name. */
  latest(count: number): GuestName[] {
    return [...this.named(this.present.slice(-count)), ...this.real.latest(count)].slice(-count)
  }

  find(part: string): GuestName[] {
    return [...this.real.find(part), ...this.named(this.present).filter(nameHas(part))]
  }

  nameOf(user: string): string | undefined {
    return this.names.get(user) ?? this.real.nameOf(user)
  }

  isRemoved(user: string): boolean {
    return this.sentOut.has(user) || this.real.isRemoved(user)
  }

  rename(user: string, name: string): void {
    if (this.names.has(user)) this.names.set(user, name)
    else this.real.rename(user, name)
  }

  remove(user: string): void {
    if (!this.names.has(user)) return this.real.remove(user)
    this.sentOut.add(user)
    this.seat()
  }

  readmit(user: string): void {
    if (!this.names.has(user)) return this.real.readmit(user)
    this.sentOut.delete(user)
    this.seat()
  }

  private seat(): void {
    const users = Array.from({ length: this.arrived }, (_, at) => `test-${at + 1}`)
    for (const [at, user] of users.entries()) {
      if (!this.names.has(user)) this.names.set(user, `Test guest ${at + 1}`)
    }
    this.present = users.filter((user) => !this.sentOut.has(user))
  }

  private named(users: string[]): GuestName[] {
    return users.map((user) => ({ user, name: this.names.get(user) ?? '' }))
  }
}
