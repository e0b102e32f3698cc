import { createHash, timingSafeEqual } from 'node:crypto'
import { readdir } from 'node:fs/promises'
import { collectDefaultMetrics, Counter, Gauge, Registry } from 'prom-client'
import type { Hub } from '@/lib/server/hub'
import { giveWay } from '@/lib/server/slices'
import { bearerToken, HttpError, requireReadOnly, type Route } from './exchange'

const digest = (token: string): Buffer => createHash('sha256').update(token).digest()

/** It has a token of its own, since it tells of every service. */
export function metricsRoute(hub: Hub, token: string | undefined): Route {
  const metrics =
    token === undefined ? undefined : { key: digest(token), registry: registryOf(hub) }
  return {
    path: '/metrics',
    async handle(exchange) {
      const sent = digest(bearerToken(exchange.request) ?? '')
      if (!metrics || !timingSafeEqual(sent, metrics.key)) {
        throw new HttpError(401, 'This needs the token given to --metrics-token')
      }
      requireReadOnly(exchange)
      const { registry } = metrics
      let text = ''
      for (const { name } of registry.getMetricsAsArray()) {
        await giveWay()
        text += `${await registry.getSingleMetricAsString(name)}\n\n`
      }
      exchange.response.writeHead(200, { 'content-type': registry.contentType }).end(text)
    },
  }
}

function registryOf({ relay, gateway, store }: Hub): Registry {
  const registry = new Registry()
  const registers = [registry]
  collectDefaultMetrics({ register: registry })
  countDescriptorsOffThread(registry)

  function gauge(name: string, help: string, read: () => number): void {
    const metric: Gauge = new Gauge({ name, help, registers, collect: () => metric.set(read()) })
  }
  function counter(name: string, help: string, read: () => number): void {
    const collect = (): void => {
      metric.reset()
      metric.inc(read())
    }
    const metric = new Counter({ name, help, registers, collect })
  }

  gauge('kupol_sockets', 'Open WebSockets', () => gateway.socketCount)
  gauge('kupol_sessions', 'Live sessions', () => relay.rooms.filter((room) => room.session).length)
  gauge('kupol_store_failing', '1 while the store cannot write', () => (store.failure ? 1 : 0))
  counter('kupol_messages_received_total', 'Messages from peers', () => gateway.messagesReceived)
  counter('kupol_messages_sent_total', 'Messages to peers', () => gateway.messagesSent)
  counter('kupol_slow_readers_total', 'Peers dropped as too slow', () => gateway.slowReadersDropped)

  new Gauge({
    name: 'kupol_peers',
    help: 'Connected hosts, displays, clients and guests',
    labelNames: ['service', 'role'],
    registers,
    collect() {
      this.reset()
      for (const { service, host, displays, clients, guestCount } of relay.rooms) {
        this.set({ service: service.name, role: 'host' }, host ? 1 : 0)
        if (displays.count > 0) this.set({ service: service.name, role: 'display' }, displays.count)
        this.set({ service: service.name, role: 'client' }, clients.size)
        this.set({ service: service.name, role: 'guest' }, guestCount)
      }
    },
  })
  return registry
}

/** The library's own gauge, which only Linux has, lists every socket on the server's thread. */
function countDescriptorsOffThread(registry: Registry): void {
  const name = 'process_open_fds'
  if (!registry.getSingleMetric(name)) return
  registry.removeSingleMetric(name)
  new Gauge({
    name,
    help: 'Number of open file descriptors.',
    registers: [registry],
    async collect() {
      // With none left to list them with, the last count stands. The listing itself takes one.
      const descriptors = await readdir('/proc/self/fd').catch(() => undefined)
      if (descriptors) this.set(descriptors.length - 1)
    },
  })
}
