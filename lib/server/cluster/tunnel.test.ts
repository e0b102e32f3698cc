import { expect, it } from 'vitest'
import { Tunnel } from './tunnel'

const MiB = 1024 * 1024

/** Two ends, whose frames wait in `publish` until the test delivers them. */
function tunnels() {
  const [near, far] = [0, 1].map(() => {
    const side = { publish: [], received: [], isClosed: false }
    side.tunnel = new Tunnel({
      id: 'w',
      node: 'n',
      publish: (...frame) => side.publish.push(frame),
      onDestroyed() {},
    })
    side.tunnel.listener = {
      onMessage: (message) => side.received.push(message),
      onClose: () => (side.isClosed = true),
    }
    return side
  })
  function deliver() {
    while (near.publish.length + far.publish.length > 0) {
      for (const frame of near.publish.splice(0)) far.tunnel.receive(...frame)
      for (const frame of far.publish.splice(0)) near.tunnel.receive(...frame)
    }
  }
  return { near, far, deliver }
}

it('sends only so far ahead of its reader, and still delivers messages whole and in order', () => {
  const { near, far, deliver } = tunnels()
  const messages = [{ text: 'a🌍'.repeat(MiB) }, { text: 'after' }]
  for (const message of messages) near.tunnel.send(message)
  expect(near.publish.reduce((bytes, [, chunk]) => bytes + chunk.length, 0)).toBe(2 * MiB)

  deliver()
  expect(far.received.map(({ text }, at) => text === messages[at].text)).toEqual([true, true])
  expect(near.tunnel.backlog).toBe(0)
})

it('is closed at both ends by a missing frame, before anything later is received', () => {
  const { near, far, deliver } = tunnels()
  for (const number of [1, 2, 3]) near.tunnel.send({ number })
  near.publish.splice(1, 1)
  deliver()
  expect([far.received, near.isClosed, far.isClosed]).toEqual([[{ number: 1 }], true, true])
})
