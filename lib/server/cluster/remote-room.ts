import { CloseCode, HEARTBEAT, type Role } from '@/lib/protocol/relay'
import { PONG, type AdmissionRefusal } from '@/lib/relay/connection'
import type { Limits } from '@/lib/relay/limits'
import { packetOf, type Packet, type PeerSocket } from '@/lib/relay/peer'
import {
  OutboundBatch,
  MOVING,
  type RoutedGreeting,
  type InboundBatch,
  type PeerHandle,
  type ClusterRoom,
} from './cluster-room'
import type { Tunnel, TunnelListener } from './tunnel'

const PING = JSON.stringify({ type: HEARTBEAT.ping })
const CONGESTED = packetOf({
  type: 'server_error',
  message: 'The server is near its limit of unsent data. Try again shortly',
})
/** A host's backlog is told in steps of this share of the limit, so most batches cause no report. */
const LAG_STEPS = 16

/** A room on another node, as the node that has some of its sockets sees it. */
export class RemoteRoom implements ClusterRoom, TunnelListener {
  private readonly sockets = new Map<number, PeerSocket>()
  /** By host's socket, the backlog that the room was last told of. */
  private readonly lags = new Map<number, number>()
  private nextSocket = 0
  private batch: InboundBatch = []
  private isClosed = false

  constructor(
    private readonly tunnel: Tunnel,
    private readonly limits: Limits,
    private readonly onGone: () => void,
  ) {
    tunnel.listener = this
  }

  admit(socket: PeerSocket, arrival: RoutedGreeting, role: Role): PeerHandle | AdmissionRefusal {
    if (this.isClosed) return MOVING
    const id = this.nextSocket++
    this.sockets.set(id, socket)
    if (role === 'host') this.lags.set(id, 0)
    const ageMs = socket.openedAt && performance.now() - socket.openedAt
    this.write({ kind: 'arrived', socket: id, address: socket.address, arrival, ageMs })

    return {
      received: (text) => {
        if (!this.sockets.has(id)) return
        // Whether the room's node lives is for the heartbeat to find out, and not for every phone.
        if (text === PING) return socket.send(PONG)
        if (role === 'guest' && this.wouldCongest(text)) return socket.send(CONGESTED)
        this.write({ kind: 'said', socket: id, text })
      },
      leave: () => {
        if (this.forget(id)) this.write({ kind: 'left', socket: id })
      },
    }
  }

  tick(): void {
    this.reportLags()
    const isIdle = this.sockets.size === 0 && this.batch.length === 0 && this.tunnel.backlog === 0
    if (isIdle) this.tunnel.close()
  }

  onMessage(batch: unknown): void {
    const { texts, steps } = OutboundBatch.parse(batch)
    const packets = texts.map((text): Packet => ({ text }))
    for (const step of steps) {
      if (step.kind === 'close') {
        this.forget(step.socket)?.close(step.code)
        continue
      }
      const packet = packets[step.text]
      if (!packet) throw new Error('A batch from another node lacks one of its texts')
      for (const id of step.sockets) this.sockets.get(id)?.send(packet)
    }
    this.reportLags()
  }

  onClose(): void {
    this.isClosed = true
    this.onGone()
    for (const id of this.sockets.keys()) this.forget(id)?.close(CloseCode.restarting)
  }

  /** Else one guest's large messages could get the tunnel closed for everyone on it. */
  private wouldCongest(text: string): boolean {
    const { greetingBytes, unsentBytes } = this.limits
    return text.length > greetingBytes && this.tunnel.backlog > unsentBytes / 2
  }

  /** The room holds back guests' large messages from a host that is behind. */
  private reportLags(): void {
    const step = Math.ceil(this.limits.unsentBytes / LAG_STEPS)
    for (const [socket, told] of this.lags) {
      const unsentBytes = Math.floor((this.sockets.get(socket)?.unsentBytes ?? 0) / step) * step
      if (unsentBytes === told) continue
      this.lags.set(socket, unsentBytes)
      this.write({ kind: 'lagging', socket, unsentBytes })
    }
  }

  private forget(id: number): PeerSocket | undefined {
    const socket = this.sockets.get(id)
    this.sockets.delete(id)
    this.lags.delete(id)
    return socket
  }

  private write(step: InboundBatch[number]): void {
    if (this.batch.push(step) === 1) setImmediate(() => this.tunnel.send(this.batch.splice(0)))
  }
}
