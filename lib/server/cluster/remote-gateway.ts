import { guarded } from '@/lib/protocol/problem'
import { turnAway } from '@/lib/relay/seat'
import { INTERNAL_ERROR, type PeerSocket } from '@/lib/relay/socket'
import { Inbound, type Outbound } from './letters'
import type { Tenure, TenureLine } from './tenure'
import type { Wire, WireEnd } from './wire'

interface Visitor {
  line?: TenureLine
  unsentBytes: number
}

/** Another node's sockets, as the node that has their room sees them. */
export class RemoteGateway implements WireEnd {
  private readonly visitors = new Map<number, Visitor>()
  private steps: Outbound['steps'] = []
  private readonly texts = new Map<string, number>()

  constructor(
    private readonly wire: Wire,
    /** Letters can come while the room is still being read from Redis. `undefined` if not ours. */
    private readonly tenure: Promise<Tenure | undefined>,
    private readonly onError: (error: unknown) => void,
  ) {
    wire.end = this
  }

  heard(letter: unknown): void {
    const steps = Inbound.parse(letter)
    void this.tenure.then((tenure) => {
      if (!tenure) return this.wire.cut()
      for (const step of steps) this.take(step, tenure)
    })
  }

  wasCut(): void {
    void this.tenure.then(() => {
      for (const id of this.visitors.keys())
        guarded(() => this.forget(id)?.cutOff(), this.onError)()
    })
  }

  private take(step: Inbound[number], tenure: Tenure): void {
    const visitor = this.visitors.get(step.socket)
    try {
      if (step.kind === 'arrived') this.seat(step, tenure)
      else if (step.kind === 'said') visitor?.line?.received(step.text)
      else if (step.kind === 'left') this.forget(step.socket)?.leave()
      else if (visitor) visitor.unsentBytes = step.unsentBytes
    } catch (error) {
      this.onError(error)
      this.close(step.socket, INTERNAL_ERROR)
    }
  }

  private seat(step: Extract<Inbound[number], { kind: 'arrived' }>, tenure: Tenure): void {
    const { socket: id, address, arrival, ageMs = 0 } = step
    const { wire } = this
    const visitor: Visitor = { unsentBytes: 0 }
    const socket: PeerSocket = {
      address,
      openedAt: performance.now() - ageMs,
      get unsentBytes() {
        return visitor.unsentBytes + wire.backlog
      },
      send: ({ text }) => this.send(id, text),
      close: (code) => this.close(id, code),
      // The node that reads the socket sees to that.
      limitMessageSize() {},
    }
    this.visitors.set(id, visitor)
    const admission = tenure.admit(socket, arrival)
    if ('error' in admission) turnAway(socket, admission)
    else visitor.line = admission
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

  private forget(id: number): TenureLine | undefined {
    const visitor = this.visitors.get(id)
    this.visitors.delete(id)
    return visitor?.line
  }

  private write(step: Outbound['steps'][number]): void {
    if (this.steps.push(step) === 1) setImmediate(() => this.flush())
  }

  private flush(): void {
    const letter: Outbound = { texts: [...this.texts.keys()], steps: this.steps }
    this.steps = []
    this.texts.clear()
    this.wire.send(letter)
  }
}
