import { LastError, type Link } from '@/lib/links/link'
import { giveWay } from '@/lib/protocol/give-way'
import type { LinkStatus } from '@/lib/protocol/links'

export interface FeedClocks {
  now: () => number
  date: () => number
}

/** What all traffic feeds share: their vehicles, and how they are doing. */
export abstract class TrafficFeed implements Link {
  readonly fleet: Fleet
  /** Why nothing arrives just now. */
  problem = ''
  protected readonly lastError: LastError
  private isConnected = false

  /** `where` is shown to presenters, so it must hold no key. */
  constructor(
    private readonly where: string,
    staleMs: number,
    { now, date }: FeedClocks,
  ) {
    this.fleet = new Fleet(staleMs, now)
    this.lastError = new LastError(date)
  }

  get status(): LinkStatus {
    this.fleet.dropStale()
    const { size } = this.fleet
    return {
      name: 'Live traffic',
      state: this.problem ? 'failed' : this.isConnected ? 'connected' : 'waiting',
      detail: `${this.where}, ${size || 'no'} ${size === 1 ? 'vehicle' : 'vehicles'}`,
      lastError: this.lastError.latest,
    }
  }

  abstract close(): void

  protected connected(): void {
    this.isConnected = true
    this.problem = ''
  }

  protected failed(problem: string): void {
    if (problem !== this.problem) this.lastError.note(problem)
    this.problem = problem
  }
}

/** Where a vehicle was last seen. */
export interface Vehicle {
  id: string
  longitude: number
  latitude: number
  /** By the compass. */
  heading: number | null
  lengthM: number
  /** As 0xRRGGBB. */
  color: number
}

export const BUS_LENGTH_M = 12
/** A whole country's buses. A feed that makes up a new id for every message stops there. */
export const MOST_VEHICLES = 50_000
export const LONGEST_ID = 200

const LINE_COLORS = [0x5cc8ff, 0xffc46b, 0xff8a8a, 0x7be0a8, 0xc9a2ff, 0xff9fd6, 0xf2f07a, 0x6fe3e0]

/** The same line always gets the same colour. */
export function colorOfLine(line: string): number {
  const hash = [...line.slice(0, LONGEST_ID)].reduce(
    (sum, letter) => (sum * 31 + letter.charCodeAt(0)) >>> 0,
    0,
  )
  return LINE_COLORS[hash % LINE_COLORS.length] ?? 0
}

/** The vehicles of a feed, each until it is removed or has not been heard of for too long. */
class Fleet {
  /** Differs whenever the vehicles do. */
  revision = 0
  /** By id, with the vehicle that was heard of longest ago first. */
  private sightings = new Map<string, { vehicle: Vehicle; atMs: number }>()

  constructor(
    private readonly staleMs: number,
    private readonly now: () => number,
  ) {}

  get size(): number {
    return this.sightings.size
  }

  get vehicles(): Vehicle[] {
    return Array.from(this.sightings.values(), ({ vehicle }) => vehicle)
  }

  see(vehicle: Vehicle): void {
    this.remove(vehicle.id)
    if (this.size < MOST_VEHICLES) this.sightings.set(vehicle.id, { vehicle, atMs: this.now() })
    this.revision++
  }

  remove(id: string): void {
    if (this.sightings.delete(id)) this.revision++
  }

  async replace(vehicles: readonly Vehicle[]): Promise<void> {
    const next = new Fleet(this.staleMs, this.now)
    for (const vehicle of vehicles) {
      await giveWay()
      next.see(vehicle)
    }
    this.sightings = next.sightings
    this.revision++
  }

  dropStale(): void {
    const nowMs = this.now()
    for (const [id, { atMs }] of this.sightings) {
      if (nowMs - atMs < this.staleMs) return
      this.remove(id)
    }
  }
}
