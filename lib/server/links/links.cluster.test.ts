import { describe, expect, test } from 'vitest'
import { Controller } from '@/lib/links/control/controller'
import { LinkClient } from '@/lib/links/link-client'
import { formatUri, parseUri } from '@/lib/protocol/igloo-uri'
import { hasRedis } from '@/lib/server/testing/test-redis'
import { clientsOf } from './link-context'
import { startGuide } from './testing/test-guide'
import { startLinks } from './testing/test-links'

describe.skipIf(!hasRedis)('in a cluster', () => {
  test.each([0, 1])('a desk on node %i can ask straight after its key', async (at) => {
    const { server, code } = await startLinks([], { cluster: true })
    const heard = []
    const onError = (error) => heard.push(error)
    const join = clientsOf(server.nodes[at].hub.relay, onError)
    const seatFor = (key) => LinkClient.connect(join, key)
    const desk = new Controller((message) => heard.push(formatUri(message)), { seatFor, onError })
    desk.receive(() => [parseUri('show/code/get?apikey=show-client')])
    await desk.finished
    desk.end()
    expect(heard).toEqual([`show/code/get?value=${code}`])
  })

  test("the guide's tools and voice reach a dome on the other node", async () => {
    const { host, ask, call } = await startGuide({ cluster: true })
    const vote = ['ask_audience', { question: 'Where to?', options: ['Park', 'Quay'] }]
    expect(await call(vote, ['read_results', {}], ['set_time', { hour: 7 }])).toMatchObject(
      Array(3).fill({ ok: true }),
    )
    await host.take({ type: 'LightRequest', solar_time: 7 })
    await ask('Well?', { say: 'Well.' })
    await host.take({ type: 'GuideAudio' })
  })

  test('a screen that is shared through one node is shown through the other', async () => {
    const { server, live } = await startLinks([], { cluster: true })
    const sharer = await live({ token: 'show-client', wants: 'share', stream: 'Slides' })
    sharer.socket.send(Buffer.from('a picture'))
    const dome = await live({ wants: 'stream', stream: 'Slides' }, true, server.nodes[1])
    await expect.poll(() => dome.frames).toEqual(['a picture'])
  })
})
