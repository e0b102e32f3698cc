import * as z from 'zod'
import { INVALID_TOKEN, normalizeCode, type Greeting, type Role } from '@/lib/protocol/relay'
import { doorOf, Token, type Door } from '@/lib/protocol/service'
import { Connection, type Doorway } from '@/lib/relay/connection'
import { TOO_MANY_GUESSES } from '@/lib/relay/relay'
import type { Refusal, Seat } from '@/lib/relay/seat'
import { INTERNAL_ERROR, type PeerSocket, type SocketListener } from '@/lib/relay/socket'
import { faultLogger, type HubOptions } from '@/lib/server/hub-relay'
import { RedisGuesses } from '@/lib/server/storage/redis/redis-guesses'
import { REDIS_EMPTIED, type RedisServices } from '@/lib/server/storage/redis/redis-services'
import type { ClusterNode } from './cluster-node'
import type { Member } from './member'
import { WaitingSeat, type Destination } from './waiting-seat'

const OUT_OF_TOUCH: Refusal = {
  error: 'The server cannot reach the room just now. Try again shortly',
  temporary: true,
}

/** Greets this node's sockets, holds them to their limits, and leads each to its room's node. */
export class FrontDoor {
  private readonly connections = new Set<Connection>()
  private readonly doorway: Doorway

  constructor(
    private readonly node: ClusterNode,
    private readonly services: RedisServices,
    private readonly options: HubOptions,
  ) {
    this.doorway = {
      limits: options.limits,
      now: options.now,
      admit: (socket, greeting) => this.admit(socket, greeting),
      forget: (connection) => this.connections.delete(connection),
    }
  }

  accept(socket: PeerSocket): SocketListener {
    const connection = new Connection(socket, this.doorway)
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

  private get outOfTouch(): Refusal {
    return this.services.isEmptied ? { error: REDIS_EMPTIED, temporary: true } : OUT_OF_TOUCH
  }

  private admit(socket: PeerSocket, greeting: Greeting): Seat | Refusal {
    const { member } = this.node
    if (!member) return this.outOfTouch
    const { limits, log } = this.options
    const seat = new WaitingSeat(socket, this.doorOf(greeting.token)?.role ?? 'guest', limits)

    this.findWay(member, socket.address, greeting)
      .catch((error: unknown) => {
        if (this.node.member === member) log.error({ err: error }, 'a room cannot be reached')
        return this.outOfTouch
      })
      .then((way) => ('error' in way ? seat.refuse(way) : seat.goTo(way)))
      .catch((error: unknown) => {
        faultLogger(log)(error)
        socket.close(INTERNAL_ERROR)
      })
    return seat
  }

  private async findWay(
    member: Member,
    address: string,
    greeting: Greeting,
  ): Promise<Destination | Refusal> {
    const { token, expectRole } = greeting
    const wayTo = async (
      serviceId: string,
      role: Role,
      isHeldUp = false,
    ): Promise<Destination> => ({
      place: await member.placeOf(serviceId),
      arrival: { greeting, isHeldUp },
      role,
      isShow: () => this.services.withId(serviceId)?.show ?? false,
    })

    // A token may be a moment old, but a crowd with a code need not each ask for the services.
    const mayBeNew = !this.doorOf(token) && Token.safeParse(token).success
    if (mayBeNew) await this.services.list(member.redis)
    const door = this.doorOf(token)
    if (door) {
      // Over a stalled connection, a dome's old greeting could arrive after its new one, and kick it.
      await member.redis.ask(z.unknown(), ['ping'])
      return wayTo(door.service.id, door.role)
    }

    const { wrongCodes: allowance, wrongCodesPerSecond: perSecond } = this.options.limits
    const guesses = new RedisGuesses(member.redis, 'codes', { allowance, perSecond })
    const code = (expectRole ?? 'guest') === 'guest' ? normalizeCode(token) : ''
    const { serviceId, isBlocked } = await guesses.tryCode(address, code)
    if (serviceId !== undefined) return wayTo(serviceId, 'guest', isBlocked)
    // Until the next beat, a Redis that has just been emptied would pass for a wrong code.
    if (!isBlocked) await this.services.list(member.redis)
    return isBlocked ? TOO_MANY_GUESSES : { error: INVALID_TOKEN }
  }
}
