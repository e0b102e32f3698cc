import * as z from 'zod'
import { INVALID_TOKEN, normalizeCode, type Greeting, type Role } from '@/lib/protocol/relay'
import { doorOf, Token, type Door } from '@/lib/protocol/service'
import {
  PeerConnection,
  type Admissions,
  type AdmissionRefusal,
  type PeerChannel,
  turnAway,
} from '@/lib/relay/connection'
import { messageBytesFor, type Limits } from '@/lib/relay/limits'
import { INTERNAL_ERROR, type PeerSocket, type SocketListener } from '@/lib/relay/peer'
import { TOO_MANY_GUESSES } from '@/lib/relay/relay'
import { faultLogger, type HubOptions } from '@/lib/server/hub-relay'
import { RedisGuesses } from '@/lib/server/storage/redis/redis-guesses'
import { REDIS_EMPTIED, type RedisServices } from '@/lib/server/storage/redis/redis-services'
import type { ClusterNode, RoomRegistry } from './cluster-node'
import type { RoutedGreeting, PeerHandle, ClusterRoom } from './cluster-room'

const ROOM_UNREACHABLE: AdmissionRefusal = {
  error: 'The server cannot reach the room just now. Try again shortly',
  temporary: true,
}

/** Greets this node's sockets, holds them to their limits, and routes each to its room's node. */
export class PeerRouter {
  private readonly connections = new Set<PeerConnection>()
  private readonly admissions: Admissions

  constructor(
    private readonly node: ClusterNode,
    private readonly services: RedisServices,
    private readonly options: HubOptions,
  ) {
    this.admissions = {
      limits: options.limits,
      now: options.now,
      admit: (socket, greeting) => this.admit(socket, greeting),
      forget: (connection) => this.connections.delete(connection),
    }
  }

  accept(socket: PeerSocket): SocketListener {
    const connection = new PeerConnection(socket, this.admissions)
    this.connections.add(connection)
    return connection
  }

  doorOf(token: string): Door | undefined {
    return doorOf(this.services.listOrLastKnown(), token)
  }

  /** Asks everyone to come back, without leaving their rooms. */
  dispose(): void {
    for (const connection of this.connections) connection.suspend()
  }

  private get unreachable(): AdmissionRefusal {
    return this.services.isEmptied ? { error: REDIS_EMPTIED, temporary: true } : ROOM_UNREACHABLE
  }

  private admit(socket: PeerSocket, greeting: Greeting): PeerChannel | AdmissionRefusal {
    const { registry } = this.node
    if (!registry) return this.unreachable
    const { limits, log } = this.options
    const seat = new PendingSeat(socket, this.doorOf(greeting.token)?.role ?? 'guest', limits)

    this.route(registry, socket.address, greeting)
      .catch((error: unknown) => {
        if (this.node.registry === registry) log.error({ err: error }, 'a room cannot be reached')
        return this.unreachable
      })
      .then((found) => ('error' in found ? seat.refuse(found) : seat.enter(found)))
      .catch((error: unknown) => {
        faultLogger(log)(error)
        socket.close(INTERNAL_ERROR)
      })
    return seat
  }

  private async route(
    registry: RoomRegistry,
    address: string,
    greeting: Greeting,
  ): Promise<Destination | AdmissionRefusal> {
    const { token, expectRole } = greeting
    const destinationOf = async (
      serviceId: string,
      role: Role,
      isHeldUp = false,
    ): Promise<Destination> => ({
      room: await registry.roomOf(serviceId),
      arrival: { greeting, isHeldUp },
      role,
      isShow: () => this.services.withId(serviceId)?.show ?? false,
    })

    // A token may be a moment old, but a crowd with a code need not each ask for the services.
    const mayBeNew = !this.doorOf(token) && Token.safeParse(token).success
    if (mayBeNew) await this.services.list(registry.redis)
    const door = this.doorOf(token)
    if (door) {
      // Over a stalled connection, a dome's old greeting could arrive after its new one, and kick it.
      await registry.redis.ask(z.unknown(), ['ping'])
      return destinationOf(door.service.id, door.role)
    }

    const { wrongCodes: allowance, wrongCodesPerSecond: perSecond } = this.options.limits
    const guesses = new RedisGuesses(registry.redis, 'codes', { allowance, perSecond })
    const code = (expectRole ?? 'guest') === 'guest' ? normalizeCode(token) : ''
    const { serviceId, isBlocked } = await guesses.tryCode(address, code)
    if (serviceId !== undefined) return destinationOf(serviceId, 'guest', isBlocked)
    // Until the next heartbeat, a Redis that has just been emptied would pass for a wrong code.
    if (!isBlocked) await this.services.list(registry.redis)
    return isBlocked ? TOO_MANY_GUESSES : { error: INVALID_TOKEN }
  }
}

const TOO_MUCH_BUFFERED: AdmissionRefusal = {
  error: 'Too much was sent before the token had been accepted',
  temporary: true,
}

/** Where a greeting leads. */
interface Destination {
  room: ClusterRoom
  arrival: RoutedGreeting
  role: Role
  isShow: () => boolean
}

/** Holds what a peer sends while its room is being found, so that it need not wait to be let in. */
class PendingSeat implements PeerChannel {
  private isShow = (): boolean => false
  private handle?: PeerHandle
  /** `undefined` once the peer has been admitted or turned away. */
  private buffered?: string[] = []
  private bufferedLength = 0
  private hasLeft = false

  constructor(
    private readonly socket: PeerSocket,
    /** A guess, until the room has been found. */
    public role: Role,
    private readonly limits: Limits,
  ) {}

  get inShow(): boolean {
    return this.isShow()
  }

  received(text: string): void {
    if (!this.buffered) return this.handle?.received(text)
    this.buffered.push(text)
    this.bufferedLength += text.length
    if (this.bufferedLength > 2 * messageBytesFor(this.role, this.limits))
      this.refuse(TOO_MUCH_BUFFERED)
  }

  leave(): void {
    this.hasLeft = true
    this.handle?.leave()
  }

  enter({ room, arrival, role, isShow }: Destination): void {
    const { buffered, socket } = this
    // A peer that gave up may be back by another node, where this stale greeting would replace it.
    if (!buffered || (this.hasLeft && buffered.length === 0)) return
    const admission = room.admit(socket, arrival, role)
    if ('error' in admission) return this.refuse(admission)

    this.buffered = undefined
    this.handle = admission
    this.role = role
    this.isShow = isShow
    socket.limitMessageSize(messageBytesFor(role, this.limits))
    try {
      for (const text of buffered) admission.received(text)
    } finally {
      if (this.hasLeft) admission.leave()
    }
  }

  refuse(refusal: AdmissionRefusal): void {
    if (!this.buffered) return
    this.buffered = undefined
    this.socket.limitMessageSize(this.limits.greetingBytes)
    turnAway(this.socket, refusal)
  }
}
