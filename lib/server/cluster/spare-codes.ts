import * as z from 'zod'
import { newCode } from '@/lib/relay/identifiers'
import { CHECK_GUARD, readHash, Texts } from '@/lib/server/storage/redis/access'
import type { Redis } from '@/lib/server/storage/redis/client'
import { KEYS } from '@/lib/server/storage/redis/keys'
import type { RoomStoreOptions } from '@/lib/server/storage/redis/room-store'

const SPARES = 4
const CANDIDATES = 32

const RESERVE = `${CHECK_GUARD}
  local reserved = {}
  for at = 7, #ARGV do
    if #reserved == tonumber(ARGV[6]) then break end
    if redis.call('HSETNX', ARGV[4], ARGV[at], ARGV[5]) == 1 then table.insert(reserved, ARGV[at]) end
  end
  return reserved`

type Room = Pick<RoomStoreOptions, 'serviceId' | 'fence'> & { redis: Redis }

/**
 * Codes that are reserved for a room before it needs them. So a new session gets one at once that
 * no other has, and that every node can already find.
 */
export class SpareCodes {
  private onTheirWay = 0

  private constructor(
    private readonly room: Room,
    readonly spare: string[],
  ) {}

  /** Takes over those that the room's last node left. */
  static async open(room: Room, inUse: string | undefined): Promise<SpareCodes> {
    const all = [...(await readHash(room.redis, z.string(), KEYS.codes, () => {}))]
    const left = all.filter(([code, serviceId]) => serviceId === room.serviceId && code !== inUse)
    const codes = new SpareCodes(
      room,
      left.map(([code]) => code),
    )
    await codes.refill()
    return codes
  }

  /** A host may take one, and a presenter who ends the show must still find one. */
  get areShort(): boolean {
    return this.spare.length < 2
  }

  take(): string {
    const code = this.spare.shift()
    if (code === undefined) throw new Error('No code could be reserved in Redis')
    void this.refill()
    return code
  }

  /** It never fails: the store reports a Redis that cannot write, and the next beat tries again. */
  async refill(): Promise<void> {
    const wanted = SPARES - this.spare.length - this.onTheirWay
    if (wanted <= 0) return
    const { redis, fence, serviceId } = this.room
    const candidates = Array.from({ length: CANDIDATES }, () => newCode(() => false))
    const terms = [...fence, KEYS.codes, JSON.stringify(serviceId), wanted]

    this.onTheirWay += wanted
    const reserved = await redis
      .ask(Texts.nullable(), ['eval', RESERVE, 0, ...terms, ...candidates])
      .catch(() => null)
    this.onTheirWay -= wanted
    this.spare.push(...(reserved ?? []))
  }
}
