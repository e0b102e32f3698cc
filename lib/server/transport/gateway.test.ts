import { once } from 'node:events'
import { expect, it } from 'vitest'
import { startHub } from '@/lib/server/testing/test-hub'
import { TestPeer } from '@/lib/server/testing/test-peer'

/** Whether the welcome had already come when the socket opened. */
async function isWelcomedAtOnce(url) {
  const { socket } = new TestPeer(url)
  let unreadBytes
  socket.on('open', () => (unreadBytes = socket._socket.readableLength))
  await once(socket, 'message')
  socket.terminate()
  return unreadBytes > 0
}

it('sends the welcome in the same write as the handshake when there is a crowd', async () => {
  const server = await startHub()
  const { code } = await server.host()
  await Promise.all(Array.from({ length: 50 }, () => server.guest(code)))
  expect(await isWelcomedAtOnce(server.url)).toBe(true)
})
