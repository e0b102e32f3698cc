import { randomUUID } from 'node:crypto'
import { parseJson } from '@/lib/protocol/json'
import { Label, Wire } from './wire'

const NO_BYTES = Buffer.alloc(0)

export interface SwitchboardOptions {
  /** Resolves to whether the node was listening. */
  post(node: string, parcel: Buffer): Promise<boolean>
  /** Another node wants seats in a room that it takes to be ours. */
  onDialed(wire: Wire, serviceId: string): void
  onError(error: unknown): void
}

/** A node's wires, which all share its one channel. */
export class Switchboard {
  private readonly wires = new Map<string, Wire>()

  constructor(private readonly options: SwitchboardOptions) {}

  /** The nodes at their other ends. */
  get nodes(): string[] {
    return [...new Set([...this.wires.values()].map(({ node }) => node))]
  }

  dial(node: string, dial: Label['dial']): Wire {
    return this.open(randomUUID(), node, dial)
  }

  receive(parcel: Buffer): void {
    const lineEnd = parcel.indexOf('\n')
    const label = Label.parse(parseJson(parcel.toString('utf8', 0, lineEnd)))
    if (label.dial) {
      this.options.onDialed(this.open(label.wire, label.dial.node), label.dial.serviceId)
    }
    // A parcel for no wire crossed our cut on its way.
    const wire = this.wires.get(label.wire)
    try {
      wire?.take(label, parcel.subarray(lineEnd + 1))
    } catch (error) {
      this.options.onError(error)
      wire?.cut()
    }
  }

  dropNodes(dead: string[]): void {
    for (const wire of this.wires.values()) if (dead.includes(wire.node)) wire.drop()
  }

  cutAll(): void {
    for (const wire of this.wires.values()) wire.cut()
  }

  private open(id: string, node: string, dial?: Label['dial']): Wire {
    const post = (label: Label, piece: Buffer = NO_BYTES): void => {
      const parcel = Buffer.concat([Buffer.from(`${JSON.stringify(label)}\n`), piece])
      this.options.post(node, parcel).then(
        (wasHeard) => wasHeard || wire.drop(),
        () => wire.cut(),
      )
    }
    const wire: Wire = new Wire({ id, node, dial, post, onCut: () => this.wires.delete(id) })
    this.wires.set(id, wire)
    return wire
  }
}
