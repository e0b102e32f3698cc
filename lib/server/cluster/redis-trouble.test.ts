import { describe, expect, it, onTestFinished, vi } from 'vitest'
import { Logins } from '@/lib/server/admin/auth'
import { resultRoutes } from '@/lib/server/results/result-routes'
import { RedisInstallation } from '@/lib/server/storage/redis/redis-installation'
import { redisStore } from '@/lib/server/storage/testing/stores'
import { addTestServices } from '@/lib/server/testing/test-cluster'
import { startVote } from '@/lib/server/testing/test-hub'
import { hasRedis, startRedis } from '@/lib/server/testing/test-redis'
import { Membership } from './membership'
import { withStartupLock } from './node-deployment'

const HOUR = 3_600_000

describe.skipIf(!hasRedis)('a Redis that has lost its data', () => {
  it('is named as the cause everywhere, until it has data again', async () => {
    const routes = ({ installation, hub }) =>
      resultRoutes(installation.archive, hub.relay, () => null)
    const { server, presenter, code } = await startVote({ cluster: true, routes })
    const get = async (path, origin = server.origin) => {
      const response = await fetch(origin + path, {
        headers: { authorization: 'Bearer show-client' },
      })
      return [response.status, (await response.json()).error]
    }
    const lost = expect.stringContaining("Redis has lost Kupol's data")

    await server.redis.call('flushall')
    await presenter.closed
    for (const node of server.nodes) {
      await expect.poll(() => get('/healthz', node.origin)).toEqual([503, lost])
      for (const token of ['show-host', code]) {
        expect(await node.refusal({ token })).toMatchObject({ code: 1013, message: lost })
      }
    }
    expect(await get('/api/results')).toEqual([503, lost])

    const restored = await RedisInstallation.open(server.redis.address)
    onTestFinished(() => restored.close())
    await addTestServices(restored)
    await expect.poll(() => get('/api/results')).toEqual([200, undefined])
    await expect.poll(() => get('/healthz')).toEqual([200, undefined])
  })
})

// To Kupol, setting Redis's clock back an hour is an hour more to live for every key.
describe.skipIf(!hasRedis)('a clock that steps', () => {
  async function setBack({ call }, pattern) {
    const [key] = await call('keys', pattern)
    await call('pexpire', key, HOUR + (await call('pttl', key)))
    return () => call('pttl', key)
  }

  it('keeps no guesser waiting for longer', async () => {
    const { open, redis } = await redisStore()
    const guesses = (await open()).guessesAt('secret', { allowance: 10, perSecond: 1 / 30 })
    await guesses.missed('192.0.2.1')
    const timeToLive = await setBack(redis, 'kupol:guesses:*')
    await guesses.blocks('192.0.2.1')
    expect(await timeToLive()).toBeLessThanOrEqual(300_000)
  })

  it("does not prolong a hung node's lease", async () => {
    const redis = await startRedis()
    async function join(leaseMs) {
      const member = await Membership.open({
        address: redis.address,
        leaseMs,
        listeners: new Map(),
        onLost() {},
      })
      onTestFinished(() => member.close())
      return member
    }
    const hung = await join(120_000)
    const timeToLive = await setBack(redis, 'kupol:node:*')
    expect((await (await join(600_000)).heartbeat([hung.id])).dead).toEqual([])
    expect(await timeToLive()).toBeLessThanOrEqual(120_000)
  })

  it("does not prolong a killed node's startup lock", async () => {
    const { client, call } = await startRedis()
    await call('set', 'kupol:starting', 'killed', 'PX', HOUR)
    const starting = withStartupLock(client, async () => 'started')
    await expect.poll(() => call('pttl', 'kupol:starting')).toBeLessThanOrEqual(10_000)
    await call('del', 'kupol:starting')
    expect(await starting).toBe('started')
  })

  it('lets the admin in on a node whose date is not that of Redis, and prolongs no login', async () => {
    const date = vi.fn(() => 1000 * HOUR)
    const logins = new Logins((await (await redisStore()).open()).logins, date)
    const key = await logins.open('hash')
    expect(await logins.isOpen(key, 'hash')).toBe(true)
    date.mockReturnValue(0)
    expect(await logins.isOpen(key, 'hash')).toBe(false)
  })
})
