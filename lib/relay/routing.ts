import type { JsonObject } from '@/lib/protocol/json'
import { HEARTBEAT } from '@/lib/protocol/relay'
import type { Limits } from './limits'
import type { Peer } from './peer'
import type { Room } from './room'
import { packetOf } from './socket'

export const PONG = packetOf({ type: HEARTBEAT.pong })

/** A message as it arrived, and parsed. */
export interface Incoming {
  text: string
  message: JsonObject
}

/** Decides who hears a peer's message. */
export function route(room: Room, sender: Peer, incoming: Incoming, limits: Limits): void {
  const { type } = incoming.message
  if (type === HEARTBEAT.ping) return sender.socket.send(PONG)
  if (typeof type === 'string' && type.startsWith('server_')) {
    return sender.complain('Types that start with "server_" are reserved for the server')
  }
  if (room.director?.intercept(sender, incoming.message)) return

  if (sender.role === 'host') fromHost(room, sender, incoming)
  else toHost(room, sender, incoming, limits)
}

function fromHost(room: Room, host: Peer, { text, message }: Incoming): void {
  const packet = { text }
  const guests = room.director ? undefined : room.session?.guests
  const { user } = message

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

function toHost({ host }: Room, sender: Peer, { text, message }: Incoming, limits: Limits): void {
  if (sender.role === 'guest') {
    if (!host) return sender.complain('The host is away, so the message was not delivered')
    // Else one guest's large messages could get the host dropped as a slow reader.
    if (text.length > limits.greetingBytes && host.socket.unsentBytes > limits.unsentBytes / 2) {
      return sender.complain('The host is near its limit of unsent data. Try again shortly')
    }
  }
  host?.send({ ...message, user: sender.user, role: sender.role })
}
