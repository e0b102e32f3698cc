import { createSocket } from 'node:dgram'
import { once } from 'node:events'
import { connect } from 'node:net'
import { decode, encode } from 'node-osc'
import { expect, onTestFinished } from 'vitest'
import { ControlLink } from '@/lib/links/control/control-link'
import { clientsOf } from '@/lib/server/links/link-context'
import { HARBOUR, startShow } from '@/lib/server/testing/test-hub'
import { showOf } from '@/lib/server/testing/test-shows'

const SHOW = showOf([
  { id: 'lobby' },
  { id: 'quay', title: 'Q+A', question: { ...HARBOUR, hidden: true } },
  { id: 'end' },
])
export const LOGIN = 'apikey?value=show-client'

export async function startControl(kind, more = {}, hubOptions = {}) {
  const venue = await startShow(SHOW, hubOptions)
  const [faults, clock] = [[], { ms: 0 }]
  const onFault = (error) => faults.push(error)
  const join = clientsOf(venue.server.hub.relay, onFault)
  const link = new ControlLink({
    kind,
    host: '127.0.0.1',
    port: 0,
    terminator: '\r\n',
    join,
    onFault,
    now: () => clock.ms,
    date: Date.now,
    ...more,
  })
  await link.started
  onTestFinished(() => {
    link.close()
    expect(faults).toEqual([])
  })

  /** `say` returns all that is heard up to the pong after its messages, so silence can be asserted. */
  async function desk() {
    const heard = []
    const socket =
      kind === 'TCP' ? connect(link.port, '127.0.0.1') : createSocket('udp4').bind(0, '127.0.0.1')
    await once(socket, kind === 'TCP' ? 'connect' : 'listening')
    onTestFinished(() => (kind === 'TCP' ? socket.destroy() : socket.close()))
    let rest = ''
    socket.on('error', () => {})
    socket.on('message', (packet) =>
      heard.push(kind === 'OSC' ? decode(packet).address.slice(1) : String(packet)),
    )
    socket.on('data', (chunk) => {
      const lines = (rest + chunk).split('\r\n')
      rest = lines.pop()
      heard.push(...lines)
    })
    const write = (data) =>
      kind === 'TCP' ? socket.write(data) : socket.send(data, link.port, '127.0.0.1')
    const framed = (message) => {
      if (Buffer.isBuffer(message)) return message
      return kind === 'OSC' ? encode({ address: message, args: [] }) : `${message}\n`
    }
    async function say(...messages) {
      for (const message of [...messages, 'app/ping']) write(framed(message))
      const pongAt = () => heard.findIndex((text) => text.startsWith('app/pong'))
      await expect.poll(pongAt, { interval: 5 }).toBeGreaterThanOrEqual(0)
      const all = heard.splice(0, pongAt() + 1)
      self.isAuthorised = all.pop().endsWith('=1')
      return all
    }
    const self = { socket, heard, write, say }
    return self
  }
  return { ...venue, link, clock, desk }
}
