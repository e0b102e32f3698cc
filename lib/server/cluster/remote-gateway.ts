import { guarded } from '@/lib/protocol/problem'
import { turnAway } from '@/lib/relay/connection'
import { INTERNAL_ERROR, type PeerSocket } from '@/lib/relay/peer'
import { InboundBatch, type OutboundBatch } from './cluster-room'
import type { LocalRoom, LocalPeerHandle } from './local-room'
import type { Tunnel, TunnelListener } from './tunnel'

interface RemotePeer {
  handle?: LocalPeerHandle
  unsentBytes: number
}

/** Another node's sockets, as the node that has their room sees them. */
export class RemoteGateway implements TunnelListener {
  private readonly peers = new Map<number, RemotePeer>()
  private steps: OutboundBatch['steps'] = []
  private readonly texts = new Map<string, number>()

  constructor(
    private readonly tunnel: Tunnel,
    /** Batches can come while the room is still being read from Redis. `undefined` if not ours. */
    private readonly localRoom: Promise<LocalRoom | undefined>,
    private readonly onError: (error: unknown) => void,
  ) {
    tunnel.listener = this
  }

  onMessage(batch: unknown): void {
    const steps = InboundBatch.parse(batch)
    void this.localRoom.then((localRoom) => {
      if (!localRoom) return this.tunnel.close()
      for (const step of steps) this.apply(step, localRoom)
    })
  }

  onClose(): void {
    void this.localRoom.then(() => {
      for (const id of this.peers.keys()) guarded(() => this.forget(id)?.cutOff(), this.onError)()
    })
  }

  private apply(step: InboundBatch[number], localRoom: LocalRoom): void {
    const peer = this.peers.get(step.socket)
    try {
      if (step.kind === 'arrived') this.admit(step, localRoom)
      else if (step.kind === 'said') peer?.handle?.received(step.text)
      else if (step.kind === 'left') this.forget(step.socket)?.leave()
      else if (peer) peer.unsentBytes = step.unsentBytes
    } catch (error) {
      this.onError(error)
      this.close(step.socket, INTERNAL_ERROR)
    }
  }

  private admit(
    step: Extract<InboundBatch[number], { kind: 'arrived' }>,
    localRoom: LocalRoom,
  ): void {
    const { socket: id, address, arrival, ageMs = 0 } = step
    const { tunnel } = this
    const peer: RemotePeer = { unsentBytes: 0 }
    const socket: PeerSocket = {
      address,
      openedAt: performance.now() - ageMs,
      get unsentBytes() {
        return peer.unsentBytes + tunnel.backlog
      },
      send: ({ text }) => this.send(id, text),
      close: (code) => this.close(id, code),
      // The node that reads the socket sees to that.
      limitMessageSize() {},
    }
    this.peers.set(id, peer)
    const admission = localRoom.admit(socket, arrival)
    if ('error' in admission) turnAway(socket, admission)
    else peer.handle = admission
  }

  private send(socket: number, text: string): void {
    const index = this.texts.get(text) ?? this.texts.size
    this.texts.set(text, index)
    const last = this.steps.at(-1)
    if (last?.kind === 'send' && last.text === index) last.sockets.push(socket)
    else this.write({ kind: 'send', text: index, sockets: [socket] })
  }

  private close(socket: number, code: number): void {
    this.write({ kind: 'close', socket, code })
    // Later, as from a real socket, since the room may be in the middle of letting it go.
    queueMicrotask(guarded(() => this.forget(socket)?.leave(), this.onError))
  }

  private forget(id: number): LocalPeerHandle | undefined {
    const peer = this.peers.get(id)
    this.peers.delete(id)
    return peer?.handle
  }

  private write(step: OutboundBatch['steps'][number]): void {
    if (this.steps.push(step) === 1) setImmediate(() => this.flush())
  }

  private flush(): void {
    const batch: OutboundBatch = { texts: [...this.texts.keys()], steps: this.steps }
    this.steps = []
    this.texts.clear()
    this.tunnel.send(batch)
  }
}
