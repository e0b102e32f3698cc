import { once } from 'node:events'
import { connect, createServer } from 'node:net'
import { hasRedis, RedisProcess } from '@/lib/server/testing/redis-process'
import { expect, PHONE, test } from './support/fixtures'
import { Kupol } from './support/kupol'
import { button, choose, join } from './support/phone-steps'

/** As plain as a load balancer gets: each connection goes to the next node. */
async function startBalancer(nodes) {
  let turn = 0
  const balancer = createServer((near) => {
    const far = connect(nodes[turn++ % nodes.length].port, '127.0.0.1')
    for (const [from, to] of [
      [near, far],
      [far, near],
    ]) {
      from.on('error', () => to.destroy()).pipe(to)
    }
  })
  await once(balancer.listen(0, '127.0.0.1'), 'listening')
  return balancer
}

test('two servers behind a balancer hold a vote, while each in turn is killed', async ({
  idleKupol: first,
  newDevice,
}) => {
  test.skip(!hasRedis, 'Needs redis-server')
  const redis = await RedisProcess.start(first.data)
  const nodes = [first, new Kupol({ data: first.data })]
  const balancer = await startBalancer(nodes)
  const origin = `http://kupol.test:${balancer.address().port}`
  try {
    for (const node of nodes) await node.start('--redis', redis.url)
    const { code } = await first.host()
    const [desk, phone] = [
      await newDevice({ reducedMotion: 'reduce' }),
      await newDevice({ ...PHONE, reducedMotion: 'reduce' }),
    ]
    await desk.goto(first.presenterUrl.replace(first.url, origin))
    await join(phone, origin, code)
    await desk.getByRole('navigation').getByRole('button', { name: 'What the map knows' }).click()
    await button(desk, 'Open question').click()

    const expectVote = (label) =>
      expect(desk.getByRole('listitem').filter({ hasText: '1 vote' })).toContainText(label)
    for (const [at, label] of ['Parks and trees', 'Rivers and water'].entries()) {
      await choose(phone, label)
      await nodes[at].stop('SIGKILL')
      await expectVote(label)
      const leader = async () => {
        const { options, tally } = (await nodes[1 - at].client()).state.question
        return options.find(({ id }) => tally[id] === 1).label.en
      }
      await expect(async () => expect(await leader()).toBe(label)).toPass()
      if (at === 0) await nodes[at].start()
    }
    await choose(phone, 'How tall it is')
    await expectVote('How tall it is')
    expect((await first.host()).code).toBe(code)
  } finally {
    balancer.close()
    for (const node of nodes) await node.stop('SIGKILL')
    await redis.kill()
  }
})
