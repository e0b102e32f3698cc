import { HEARTBEAT } from '@/lib/protocol/relay'
import type { Limits } from './limits'
import type { Peer } from './peer'
import type { Incoming } from './read-message'
import type { Room } from './room'
import { packetOf } from './socket'

export const PONG = packetOf({ type: HEARTBEAT.pong })

/** Decides who hears a peer's message. */
export function route(room: Room, sender: Peer, incoming: Incoming, limits: Limits): void {
  const type = incoming.field('type')
  if (type === HEARTBEAT.ping) return sender.socket.send(PONG)
  if (typeof type === 'string' && type.startsWith('server_')) {
    return sender.complain('Types that start with "server_" are reserved for the server')
  }
  const { director } = room
  if (director) {
    const isHuge = incoming.values > limits.directedValues
    if (isHuge && sender.role === 'client' && director.readsWhole(type)) {
      return sender.complain(`Message is over the limit of ${limits.directedValues} values`)
    }
    const message = isHuge ? { type, user: incoming.field('user') } : incoming.parse()
    if (director.intercept(sender, message)) return
  }

  if (sender.role === 'host') fromHost(room, sender, incoming)
  else toHost(room, sender, incoming, limits)
}

function fromHost(room: Room, host: Peer, incoming: Incoming): void {
  const packet = { text: incoming.text }
  const guests = room.director ? undefined : room.session?.guests
  const user = incoming.field('user')

  if (user === undefined || user === null) {
    for (const client of room.clients.values()) client.socket.send(packet)
    for (const guest of guests?.values() ?? []) guest.socket.send(packet)
    return
  }

  const id = typeof user === 'string' ? user : JSON.stringify(user)
  const target = room.clients.get(id) ?? guests?.get(id)
  if (target) target.socket.send(packet)
  else host.complain(`User ${id.slice(0, 64)} not found`)
}

function toHost({ host }: Room, sender: Peer, incoming: Incoming, limits: Limits): void {
  if (sender.role === 'guest') {
    if (!host) return sender.complain('The host is away, so the message was not delivered')
    // Else one guest's large messages could get the host dropped as a slow reader.
    if (
      incoming.text.length > limits.greetingBytes &&
      host.socket.unsentBytes > limits.unsentBytes / 2
    ) {
      return sender.complain('The host is near its limit of unsent data. Try again shortly')
    }
  }
  host?.socket.send({ text: incoming.stamped({ user: sender.user, role: sender.role }) })
}
