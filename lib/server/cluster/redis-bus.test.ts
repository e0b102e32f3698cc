import { describe, expect, it, onTestFinished } from 'vitest'
import { hasRedis, startRedis } from '@/lib/server/testing/test-redis'
import { RedisBus } from './redis-bus'

const FRAME = Buffer.alloc(1024 * 1024, 0xd8)

async function buses() {
  const redis = await startRedis()
  const [near, far] = [0, 1].map(() => {
    const bus = new RedisBus({
      address: redis.address,
      heartbeatMs: 20,
      onError: expect.unreachable,
    })
    onTestFinished(() => bus.close())
    return bus
  })
  function listen(bus, channel) {
    const heard = []
    return Object.assign(heard, { stop: bus.subscribe(channel, (bytes) => heard.push(bytes)) })
  }
  const listeners = async (name) => (await redis.call('pubsub', 'numsub', `kupol:0:bus:${name}`))[1]
  const untilHeardBy = (count, name) => expect.poll(() => listeners(name)).toBe(count)
  return { redis, near, far, listen, untilHeardBy }
}

describe.skipIf(!hasRedis)('the bus', () => {
  it('passes bytes to every node once, for as long as it listens', async () => {
    const { near, far, listen, untilHeardBy } = await buses()
    const [here, there] = [listen(near, 'frames'), listen(far, 'frames')]
    await untilHeardBy(2, 'frames')
    near.publish('frames', FRAME)
    await expect.poll(() => there.length).toBe(1)
    far.publish('frames', Buffer.from('end'))
    await expect.poll(() => here.length).toBe(2)
    for (const [frame, end] of [here, there]) {
      expect([frame.equals(FRAME), String(end)]).toEqual([true, 'end'])
    }
    there.stop()
    await untilHeardBy(1, 'frames')
  })

  it("skips frames that Redis cannot keep up with, but not another channel's", async () => {
    const { near, far, listen, untilHeardBy } = await buses()
    const [frames, notes] = [listen(far, 'frames'), listen(far, 'notes')]
    await untilHeardBy(1, 'notes')
    for (let sent = 0; sent < 30; sent++) near.publish('frames', FRAME)
    near.publish('notes', Buffer.from('note'))
    await expect.poll(() => notes.length).toBe(1)
    expect(frames).toHaveLength(4)
  })

  it('listens again after a restart of Redis', async () => {
    const { redis, near, far, listen, untilHeardBy } = await buses()
    const notes = listen(far, 'notes')
    await untilHeardBy(1, 'notes')
    await redis.server.kill()
    await redis.server.launch()
    await untilHeardBy(1, 'notes')
    near.publish('notes', Buffer.from('note'))
    await expect.poll(() => notes.map(String)).toEqual(['note'])
  })
})
