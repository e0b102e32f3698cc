import { errorMessage, guarded } from '@/lib/protocol/problem'
import { faultLogger, type HubOptions } from '@/lib/server/hub-relay'
import { damageLogger } from '@/lib/server/storage/damage'
import { RedisFailure, type Redis } from '@/lib/server/storage/redis/client'
import { checkUsable } from '@/lib/server/storage/redis/format'
import type { RedisInstallation } from '@/lib/server/storage/redis/redis-installation'
import { LEASE_LOST, Membership, type Lease } from './membership'
import type { Place } from './place'
import { RemoteGateway } from './remote-gateway'
import { RemoteRoom } from './remote-room'
import { Switchboard } from './switchboard'
import { readRoom, Tenure } from './tenure'
import type { Wire } from './wire'

export interface MemberOptions {
  installation: RedisInstallation
  hub: HubOptions
  /** How long a node may hang before others take its rooms. */
  leaseMs: number
  /** How often it renews its leases, and looks for dead nodes and their rooms. */
  beatMs: number
}

/** A node from joining the cluster until it loses touch: its rooms, and its ways to the others. */
export class Member {
  /** Resolves to the cause, once all its peers have been asked to come back. */
  readonly lost: Promise<string>
  /** By service. */
  private readonly places = new Map<string, Place>()
  private readonly searches = new Map<string, Promise<Place>>()
  private readonly switchboard: Switchboard
  private readonly onError: (error: unknown) => void
  private readonly stopWatching: () => void
  private announceLoss: (cause: string) => void = () => {}
  private beatTimer?: ReturnType<typeof setTimeout>
  private isOver = false

  private constructor(
    private readonly membership: Membership,
    private readonly options: MemberOptions,
  ) {
    this.lost = new Promise((resolve) => (this.announceLoss = resolve))
    this.onError = faultLogger(options.hub.log)
    this.switchboard = new Switchboard({
      post: (node, parcel) => membership.post(node, parcel),
      onDialed: (wire, serviceId) => this.answer(wire, serviceId),
      onError: this.onError,
    })
    this.stopWatching = options.installation.services.watch(() => {
      for (const tenure of this.tenures) guarded(() => tenure.followService(), this.onError)()
    })
  }

  static async join(options: MemberOptions): Promise<Member> {
    const { address, services } = options.installation
    const safely =
      (hear: (bytes: Buffer) => void) =>
      (bytes: Buffer): void =>
        guarded(() => hear(bytes), faultLogger(options.hub.log))()

    // Nobody knows of it before it has claimed or dialed, and a loss until then fails the join.
    let member: Member | undefined = undefined
    services.distrust()
    const membership = await Membership.open({
      address,
      leaseMs: options.leaseMs,
      listeners: new Map([[services.channel, safely((bytes) => services.heard(bytes))]]),
      onParcel: safely((parcel) => member?.switchboard.receive(parcel)),
      onLost: (cause) => member?.lose(cause),
    })
    try {
      await checkUsable(membership.redis, address)
      await services.list(membership.redis)
    } catch (error) {
      membership.close()
      throw error
    }
    member = new Member(membership, options)
    void member.beat()
    return member
  }

  get redis(): Redis {
    return this.membership.redis
  }

  get tenures(): Tenure[] {
    return [...this.places.values()].filter((place) => place instanceof Tenure)
  }

  /** A room that no living node has becomes this one's. */
  async placeOf(serviceId: string): Promise<Place> {
    const known = this.places.get(serviceId) ?? this.searches.get(serviceId)
    if (known) return known
    const search = this.search(serviceId).finally(() => this.searches.delete(serviceId))
    this.searches.set(serviceId, search)
    return search
  }

  /** Stores what is waiting before it lets go of its rooms. */
  async leave(): Promise<void> {
    await this.stop()
    this.membership.close()
  }

  private lose(cause: string): void {
    this.membership.close()
    void this.stop()
    this.announceLoss(cause)
  }

  private async stop(): Promise<void> {
    if (this.isOver) return
    this.isOver = true
    clearTimeout(this.beatTimer)
    this.stopWatching()
    // The rooms go first, or they would take the cut wires for peers that have left.
    const stopping = this.tenures.map(async (tenure) => tenure.stop())
    this.switchboard.cutAll()
    this.places.clear()
    await Promise.all(stopping.map((stopped) => stopped.catch(this.onError)))
  }

  private async search(serviceId: string): Promise<Place> {
    const lease = await this.membership.claim(serviceId)
    if (lease.node === this.membership.id) return this.takeUp(serviceId, lease)

    this.requireStanding()
    const wire = this.switchboard.dial(lease.node, { node: this.membership.id, serviceId })
    const room = new RemoteRoom(wire, this.options.hub.limits, () => this.places.delete(serviceId))
    this.places.set(serviceId, room)
    return room
  }

  private async takeUp(serviceId: string, { fence }: Lease): Promise<Tenure> {
    const { hub, installation } = this.options
    const { redis } = this
    const onFenced = (): void => this.lose(LEASE_LOST)
    const onDamage = damageLogger(hub.log)
    const room = { redis, serviceId, fence, onFenced, onDamage, date: Date.now, frame: hub.frame }
    const stored = await readRoom(room)
    // A service that this node had not yet heard of would be taken for a removed one.
    await installation.services.list(redis)

    this.requireStanding()
    const tenure = new Tenure({
      ...stored,
      hub,
      service: () => installation.services.withId(serviceId),
      onRetired: () => this.places.delete(serviceId),
    })
    this.places.set(serviceId, tenure)
    if (tenure.room) hub.log.info({ service: tenure.room.service.name }, 'directing a room')
    tenure.tick()
    return tenure
  }

  private requireStanding(): void {
    if (this.isOver) throw new RedisFailure('This node has left the cluster.')
  }

  private answer(wire: Wire, serviceId: string): void {
    if (this.isOver) return wire.cut()
    const tenure = this.placeOf(serviceId).then(
      (place) => (place instanceof Tenure ? place : undefined),
      (error: unknown) => void this.cannotOpen(error),
    )
    new RemoteGateway(wire, tenure, this.onError)
  }

  private cannotOpen(error: unknown): void {
    if (!this.isOver) this.options.hub.log.error({ err: error }, 'a room cannot be opened')
  }

  private async beat(): Promise<void> {
    // Straight from the timer, or it could cut an idle wire that a peer has just been led to.
    for (const place of this.places.values()) guarded(() => place.tick(), this.onError)()
    try {
      const { dead, rooms } = await this.membership.beat(this.switchboard.nodes)
      if (this.isOver) return
      this.switchboard.dropNodes(dead)
      // Without waiting for a peer, since a show's clocks and a host's grace must run on.
      for (const id of rooms) this.placeOf(id).catch((error: unknown) => this.cannotOpen(error))
      this.beatTimer = setTimeout(() => void this.beat(), this.options.beatMs)
    } catch (error) {
      this.lose(errorMessage(error))
    }
  }
}
