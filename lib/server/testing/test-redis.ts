import { once } from 'node:events'
import { connect, createServer } from 'node:net'
import { onTestFinished } from 'vitest'
import { RedisUrl } from '@/lib/server/storage/redis/address'
import { RedisProcess } from './redis-process'
import { temporaryFolder } from './temporary-folder'

export { hasRedis } from './redis-process'

/** A real Redis for this test alone, with the settings that the docs ask for. */
export async function startRedis(...flags) {
  const server = await RedisProcess.start(temporaryFolder(), flags)
  const address = RedisUrl.parse(server.url)
  const { RedialingClient } = await import('@/lib/server/storage/redis/client')
  const client = new RedialingClient(address)
  onTestFinished(() => {
    client.close()
    return server.kill()
  })
  const call = (...command) => client.ask({ parse: (reply) => reply }, command)
  return { server, url: server.url, address, client, call }
}

/** A way to Redis that can go silent without closing, as a broken network does. */
export async function startCable({ port }) {
  const sockets = new Set()
  const cable = { isSilent: false }
  const server = createServer((near) => {
    const far = connect({ port, host: '127.0.0.1', noDelay: true })
    near.setNoDelay(true)
    near.on('data', (chunk) => cable.isSilent || far.write(chunk))
    far.on('data', (chunk) => cable.isSilent || near.write(chunk))
    for (const [socket, other] of [
      [near, far],
      [far, near],
    ]) {
      sockets.add(socket.on('error', () => {}))
      socket.on('close', () => cable.isSilent || other.destroy())
    }
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  function unplug() {
    server.close()
    for (const socket of sockets) socket.destroy()
  }
  onTestFinished(unplug)
  return Object.assign(cable, { unplug, url: `redis://127.0.0.1:${server.address().port}` })
}
