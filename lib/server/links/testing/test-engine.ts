import { createSocket } from 'node:dgram'
import { once } from 'node:events'
import { createServer } from 'node:net'
import { formatUri, parseUri } from '@/lib/protocol/igloo-uri'

export const ENGINE_KEY = 'key+{1}'

/** A stand-in for an Igloo Core Engine, as its published API describes it. */
export class TestEngine {
  /** What it has obeyed, apart from signing in and reading the layers. */
  obeyed = []
  layers = []
  port = 0
  isSilent = false
  #peers = new Map()
  #close

  constructor(readonly protocol) {}

  async start() {
    if (this.protocol === 'udp') {
      const socket = createSocket('udp4').on('message', (packet, { port }) =>
        this.#hear(port, String(packet), (line) => socket.send(line, port, '127.0.0.1')),
      )
      await once(socket.bind(this.port, '127.0.0.1'), 'listening')
      this.port = socket.address().port
      this.#close = () => once(socket.close(), 'close')
      return this
    }
    const sockets = new Set()
    const server = createServer((socket) => {
      sockets.add(socket.on('error', () => {}))
      let rest = ''
      // Each reply is cut in two, and its end goes with the next write.
      const reply = (line) =>
        [line.slice(0, 5), `${line.slice(5)}\r\n`].map((part) => socket.write(part))
      socket.on('data', (chunk) => {
        const lines = (rest + chunk).split('\n')
        rest = lines.pop()
        for (const line of lines) this.#hear(socket, line, reply)
      })
    })
    await once(server.listen(this.port, '127.0.0.1'), 'listening')
    this.port = server.address().port
    this.#close = () => {
      for (const socket of sockets) socket.destroy()
      return once(server.close(), 'close')
    }
    return this
  }

  /** As after a restart that was too quick for any ping to be missed. */
  forgetPeers() {
    this.#peers.clear()
  }

  async stop() {
    this.forgetPeers()
    await this.#close?.()
    this.#close = undefined
  }

  addLayer(name) {
    this.layers.push({ id: String(1000 + this.layers.length), name })
    for (const { reply, isSubscribed } of this.#peers.values()) if (isSubscribed) this.#list(reply)
  }

  #hear(from, line, reply) {
    if (this.isSilent) return
    const { path, query } = parseUri(line)
    const values = Object.fromEntries(query)
    const peer = this.#peers.get(from)
    if (path === 'app/ping') return reply(`app/pong?authorised=${peer ? 1 : 0}`)
    if (path === 'apikey' && values.value === ENGINE_KEY) {
      this.#peers.set(from, { reply })
      return reply('app/authorised?version=1.4')
    }
    if (!peer) return reply('error?type=notAuthorised+message=Not authorised')
    if (path === 'layerList/subscribe') return (peer.isSubscribed = true)
    if (path === 'layerList/get') return this.#list(reply)
    if (!/^(layer|session)\//.test(path))
      return reply('error?type=invalidAddress+message=Unknown address')
    this.obeyed.push({ path, ...values })
    if (path === 'layer/add') this.addLayer('Web view')
  }

  /** A long list goes in chunks, last first. */
  #list(reply) {
    const query = this.layers.map((layer) => ['layer', Object.entries(layer)])
    const whole = formatUri({ path: 'layerList/get', query })
    if (whole.length < 60) return reply(whole)
    const parts = encodeURIComponent(whole).match(/.{1,25}/g)
    for (const [at, data] of [...parts.entries()].reverse()) {
      reply(`chunked/get?chunkUUID=u+numChunks=${parts.length}+chunk=${at}+data=${data}`)
    }
  }
}
