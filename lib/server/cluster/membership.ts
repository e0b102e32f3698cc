import { randomUUID } from 'node:crypto'
import * as z from 'zod'
import { Texts, type RedisGuard } from '@/lib/server/storage/redis/access'
import type { RedisAddress } from '@/lib/server/storage/redis/address'
import { RedisClient, RedisFailure, type Argument } from '@/lib/server/storage/redis/client'
import { channelOf, KEYS } from '@/lib/server/storage/redis/keys'

export const LEASE_LOST = "this node's lease ran out"

/**
 * A node is alive while it renews its key and listens on its channel. The second fails the moment
 * that its process dies, and the first when it hangs. Neither comes back, so the dead stay dead.
 * The key holds its own term, since setting Redis's clock back would add to a hung node's life.
 * A lease is "NODE EPOCH", and lasts as long as its node.
 */
const AS_LIVING_NODE = `
  local keyPrefix, inboxPrefix, leases, me = unpack(ARGV, 1, 4)
  local function isAlive(node)
    local key = keyPrefix .. node
    local term = redis.call('GET', key)
    if tonumber(term) and redis.call('PTTL', key) > tonumber(term) then
      redis.call('PEXPIRE', key, term)
    end
    return term and redis.call('PUBSUB', 'NUMSUB', inboxPrefix .. node)[2] > 0
  end
  local function isHeldByAnother(lease)
    local node = lease and string.match(lease, '^%S+')
    return node and node ~= me and isAlive(node)
  end
  if not isAlive(me) then return false end`

const CLAIM = `${AS_LIVING_NODE}
  local service, epoch = unpack(ARGV, 5, 6)
  local lease = redis.call('HGET', leases, service)
  if isHeldByAnother(lease) then return lease end
  lease = me .. ' ' .. redis.call('INCR', epoch)
  redis.call('HSET', leases, service, lease)
  return lease`

const HEARTBEAT = `${AS_LIVING_NODE}
  redis.call('PEXPIRE', keyPrefix .. me, ARGV[5])
  local dead, rooms, all = {}, {}, redis.call('HGETALL', leases)
  for at = 7, #ARGV do
    if not isAlive(ARGV[at]) then table.insert(dead, ARGV[at]) end
  end
  local orphan
  for at = 1, #all, 2 do
    if string.match(all[at + 1], '^%S+') == me then
      table.insert(rooms, all[at])
    elseif not orphan and not isHeldByAnother(all[at + 1]) then
      orphan = redis.call('HEXISTS', ARGV[6], all[at]) == 1 and all[at]
    end
  end
  if orphan then table.insert(rooms, orphan) end
  return { dead, rooms }`

export interface MembershipOptions {
  address: RedisAddress
  leaseMs: number
  /** By channel, who else wants to hear on the connection that frames come on. */
  listeners: Map<string, (bytes: Buffer) => void>
  onFrame: (frame: Buffer) => void
  onLost: (cause: string) => void
}

export interface Lease {
  node: string
  fence: RedisGuard
}

export interface HeartbeatReply {
  /** Of the nodes that were asked about. */
  dead: string[]
  /**
   * The services whose rooms are this node's, and one live session that a dead node left. The rest
   * go wherever their peers come back to, so that no node collects them all.
   */
  services: string[]
}

/** A node's registration in the cluster, under an id that ends with either of its two connections. */
export class Membership {
  private constructor(
    readonly id: string,
    readonly redis: RedisClient,
    private readonly inbox: RedisClient,
    private readonly options: MembershipOptions,
  ) {}

  static async open(options: MembershipOptions): Promise<Membership> {
    const { address, leaseMs, listeners, onFrame, onLost } = options
    const id = randomUUID()
    const shared = { patienceMs: leaseMs, onLost }
    const onMessage = (channel: string, bytes: Buffer): void =>
      (listeners.get(channel) ?? onFrame)(bytes)

    const redis = await RedisClient.connect(address, shared)
    let inbox: RedisClient | undefined
    try {
      inbox = await RedisClient.connect(address, { ...shared, onMessage })
      await inbox.subscribe(inboxOf(address, id), ...listeners.keys())
      await redis.ask(z.unknown(), ['set', KEYS.node(id), leaseMs, 'PX', leaseMs])
      return new Membership(id, redis, inbox, options)
    } catch (error) {
      redis.close()
      inbox?.close()
      throw error
    }
  }

  /** Takes the room's lease, unless a living node has it. Returns the lease that now holds. */
  async claim(serviceId: string): Promise<Lease> {
    const lease = await this.run(z.string(), CLAIM, [serviceId, KEYS.epoch])
    const [node = ''] = lease.split(' ')
    return { node, fence: [KEYS.leases, serviceId, lease] }
  }

  /** Renews all of this node's leases, and shows that both of its connections work. */
  async heartbeat(nodes: string[]): Promise<HeartbeatReply> {
    const [[dead, services]] = await Promise.all([
      this.run(z.tuple([Texts, Texts]), HEARTBEAT, [
        this.options.leaseMs,
        KEYS.liveSessions,
        ...nodes,
      ]),
      this.inbox.ask(z.unknown(), ['ping']),
    ])
    return { dead, services }
  }

  /** Resolves to whether the node was listening. */
  async publish(node: string, frame: Buffer): Promise<boolean> {
    const channel = inboxOf(this.options.address, node)
    return (await this.redis.ask(z.int(), ['publish', channel, frame])) > 0
  }

  close(): void {
    this.redis.close()
    this.inbox.close()
  }

  private async run<Reply>(
    schema: z.ZodType<Reply>,
    script: string,
    rest: Argument[],
  ): Promise<Reply> {
    const common = [KEYS.node(''), inboxOf(this.options.address, ''), KEYS.leases, this.id]
    const reply = await this.redis.ask(schema.nullable(), ['eval', script, 0, ...common, ...rest])
    if (reply !== null) return reply
    this.options.onLost(LEASE_LOST)
    throw new RedisFailure(LEASE_LOST)
  }
}

const inboxOf = (address: RedisAddress, node: string): string => channelOf(address, `node:${node}`)
