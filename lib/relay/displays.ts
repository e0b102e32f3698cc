import type { DisplayGroup } from '@/lib/protocol/directed-room'
import { packetOf, type Packet, type Peer } from './peer'

/** The peers that follow a room's host, in order of arrival. They share one encoding of a message. */
export class Displays implements DisplayGroup {
  all: readonly Peer[] = []

  get count(): number {
    return this.all.length
  }

  has(user: string): boolean {
    return this.all.some((display) => display.user === user)
  }

  seat(display: Peer, knows: readonly string[]): Peer {
    display.isDisplay = true
    display.knows = knows
    this.all = [...this.all, display]
    return display
  }

  /** Returns false for one that has gone already. */
  remove(display: Peer): boolean {
    const before = this.count
    this.all = this.all.filter((other) => other !== display)
    return this.count < before
  }

  send(message: object): void {
    if (this.count > 0) this.pass(packetOf(message))
  }

  pass(packet: Packet): void {
    for (const { socket } of this.all) socket.send(packet)
  }
}
