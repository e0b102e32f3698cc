import { setTimeout as sleep } from 'node:timers/promises'
import { errorMessage, guarded } from '@/lib/protocol/problem'
import { faultLogger, type HubOptions } from '@/lib/server/hub-relay'
import { damageLogger } from '@/lib/server/storage/damage'
import { RedisFailure, type Redis } from '@/lib/server/storage/redis/client'
import { checkUsable } from '@/lib/server/storage/redis/format'
import type { RedisInstallation } from '@/lib/server/storage/redis/redis-installation'
import type { ClusterRoom } from './cluster-room'
import { readRoom, LocalRoom } from './local-room'
import { LEASE_LOST, Membership, type Lease } from './membership'
import { RemoteGateway } from './remote-gateway'
import { RemoteRoom } from './remote-room'
import { TunnelMultiplexer, type Tunnel } from './tunnel'

const RETRY_MS = 250

/** Keeps this process in the cluster: whenever its membership ends, it joins again with a new one. */
export class ClusterNode {
  registry: RoomRegistry | undefined
  /** Why the node is out of the cluster just now. */
  failure: string | undefined
  private rejoining?: Promise<void>
  private isClosed = false

  private constructor(private readonly options: NodeOptions) {}

  static async start(options: NodeOptions): Promise<ClusterNode> {
    const node = new ClusterNode(options)
    node.adopt(await RoomRegistry.join(options))
    return node
  }

  async close(): Promise<void> {
    this.isClosed = true
    await this.rejoining
    await this.registry?.leave()
  }

  private adopt(registry: RoomRegistry): void {
    this.registry = registry
    this.failure = undefined
    void registry.lost.then((cause) => {
      this.registry = undefined
      this.rejoining = this.rejoin(cause)
    })
  }

  private async rejoin(firstCause: string): Promise<void> {
    const { log } = this.options.hub
    let cause = firstCause
    while (!this.isClosed) {
      if (cause !== this.failure) log.error({ cause }, 'out of touch with the cluster')
      this.failure = cause
      await sleep(Math.min(RETRY_MS, this.options.heartbeatMs))
      if (this.isClosed) return
      try {
        this.adopt(await RoomRegistry.join(this.options))
        return log.info('back in the cluster')
      } catch (error) {
        cause = errorMessage(error)
      }
    }
  }
}

interface NodeOptions {
  installation: RedisInstallation
  hub: HubOptions
  /** How long a node may hang before others take its rooms. */
  leaseMs: number
  /** How often a node renews its leases, and looks for dead nodes and their rooms. */
  heartbeatMs: number
}

/** The local and remote rooms of a node, from joining the cluster until it loses its membership. */
export class RoomRegistry {
  /** Resolves to the cause, once all its peers have been asked to come back. */
  readonly lost: Promise<string>
  /** By service. */
  private readonly rooms = new Map<string, ClusterRoom>()
  private readonly opening = new Map<string, Promise<ClusterRoom>>()
  private readonly tunnels: TunnelMultiplexer
  private readonly onError: (error: unknown) => void
  private readonly stopWatching: () => void
  private resolveLost: (cause: string) => void = () => {}
  private heartbeatTimer?: ReturnType<typeof setTimeout>
  private isStopped = false

  private constructor(
    private readonly membership: Membership,
    private readonly options: NodeOptions,
  ) {
    this.lost = new Promise((resolve) => (this.resolveLost = resolve))
    this.onError = faultLogger(options.hub.log)
    this.tunnels = new TunnelMultiplexer({
      publish: (node, frame) => membership.publish(node, frame),
      onConnection: (tunnel, serviceId) => this.acceptTunnel(tunnel, serviceId),
      onError: this.onError,
    })
    this.stopWatching = options.installation.services.watch(() => {
      for (const localRoom of this.localRooms)
        guarded(() => localRoom.followService(), this.onError)()
    })
  }

  static async join(options: NodeOptions): Promise<RoomRegistry> {
    const { address, services } = options.installation
    const safely =
      (hear: (bytes: Buffer) => void) =>
      (bytes: Buffer): void =>
        guarded(() => hear(bytes), faultLogger(options.hub.log))()

    // No frame comes before the node has a room or a tunnel. A loss until then fails the join.
    let registry: RoomRegistry | undefined = undefined
    services.distrust()
    const membership = await Membership.open({
      address,
      leaseMs: options.leaseMs,
      listeners: new Map([[services.channel, safely((bytes) => services.heard(bytes))]]),
      onFrame: safely((frame) => registry?.tunnels.receive(frame)),
      onLost: (cause) => registry?.lose(cause),
    })
    try {
      await checkUsable(membership.redis, address)
      await services.list(membership.redis)
    } catch (error) {
      membership.close()
      throw error
    }
    registry = new RoomRegistry(membership, options)
    void registry.heartbeat()
    return registry
  }

  get redis(): Redis {
    return this.membership.redis
  }

  get localRooms(): LocalRoom[] {
    return [...this.rooms.values()].filter((room) => room instanceof LocalRoom)
  }

  /** A room that no living node has becomes this one's. */
  async roomOf(serviceId: string): Promise<ClusterRoom> {
    const known = this.rooms.get(serviceId) ?? this.opening.get(serviceId)
    if (known) return known
    const opened = this.open(serviceId).finally(() => this.opening.delete(serviceId))
    this.opening.set(serviceId, opened)
    return opened
  }

  /** Stores what is waiting before it lets go of its rooms. */
  async leave(): Promise<void> {
    await this.stop()
    this.membership.close()
  }

  private lose(cause: string): void {
    this.membership.close()
    void this.stop()
    this.resolveLost(cause)
  }

  private async stop(): Promise<void> {
    if (this.isStopped) return
    this.isStopped = true
    clearTimeout(this.heartbeatTimer)
    this.stopWatching()
    // The rooms go first, or they would take the closed tunnels for peers that have left.
    const stopping = this.localRooms.map(async (localRoom) => localRoom.stop())
    this.tunnels.closeAll()
    this.rooms.clear()
    await Promise.all(stopping.map((stopped) => stopped.catch(this.onError)))
  }

  private async open(serviceId: string): Promise<ClusterRoom> {
    const lease = await this.membership.claim(serviceId)
    if (lease.node === this.membership.id) return this.openLocalRoom(serviceId, lease)

    this.assertJoined()
    const tunnel = this.tunnels.connect(lease.node, { node: this.membership.id, serviceId })
    const room = new RemoteRoom(tunnel, this.options.hub.limits, () => this.rooms.delete(serviceId))
    this.rooms.set(serviceId, room)
    return room
  }

  private async openLocalRoom(serviceId: string, { fence }: Lease): Promise<LocalRoom> {
    const { hub, installation } = this.options
    const { redis } = this
    const onFenced = (): void => this.lose(LEASE_LOST)
    const onDamage = damageLogger(hub.log)
    const source = { redis, serviceId, fence, onFenced, onDamage, date: Date.now, frame: hub.frame }
    const stored = await readRoom(source)
    // A service that this node had not yet heard of would be taken for a removed one.
    await installation.services.list(redis)

    this.assertJoined()
    const localRoom = new LocalRoom({
      ...stored,
      hub,
      service: () => installation.services.withId(serviceId),
      onRetired: () => this.rooms.delete(serviceId),
    })
    this.rooms.set(serviceId, localRoom)
    if (localRoom.room) hub.log.info({ service: localRoom.room.service.name }, 'directing a room')
    localRoom.tick()
    return localRoom
  }

  private assertJoined(): void {
    if (this.isStopped) throw new RedisFailure('This node has left the cluster.')
  }

  private acceptTunnel(tunnel: Tunnel, serviceId: string): void {
    if (this.isStopped) return tunnel.close()
    const localRoom = this.roomOf(serviceId).then(
      (room) => (room instanceof LocalRoom ? room : undefined),
      (error: unknown) => void this.cannotOpen(error),
    )
    new RemoteGateway(tunnel, localRoom, this.onError)
  }

  private cannotOpen(error: unknown): void {
    if (!this.isStopped) this.options.hub.log.error({ err: error }, 'a room cannot be opened')
  }

  private async heartbeat(): Promise<void> {
    // Before any await, or a tick could close an idle tunnel that a peer was just routed to.
    for (const room of this.rooms.values()) guarded(() => room.tick(), this.onError)()
    try {
      const { dead, services } = await this.membership.heartbeat(this.tunnels.nodes)
      if (this.isStopped) return
      this.tunnels.destroyAllTo(dead)
      // Without waiting for a peer, since a show's clocks and a host's grace must run on.
      for (const id of services) this.roomOf(id).catch((error: unknown) => this.cannotOpen(error))
      this.heartbeatTimer = setTimeout(() => void this.heartbeat(), this.options.heartbeatMs)
    } catch (error) {
      this.lose(errorMessage(error))
    }
  }
}
