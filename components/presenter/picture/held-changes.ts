import type { TwinRequest } from '@/lib/protocol/twin'

export const SEND_EVERY_MS = 80
/** Long enough for the server's picture to have caught up. */
export const HOLD_MS = 1200

/**
 * The changes that this presenter has just made, one for each control. They are sent at a steady
 * pace, and laid over the server's picture until it has caught up, so that no control jumps back.
 */
export class HeldChanges {
  private readonly held = new Map<string, { request: TwinRequest; age: number }>()
  private ticker?: ReturnType<typeof setInterval>
  private readonly unsent = new Map<string, TwinRequest>()
  private gripped = false

  constructor(
    private readonly send: (request: TwinRequest) => void,
    private readonly onChange: (requests: TwinRequest[]) => void,
  ) {}

  change(control: string, request: TwinRequest): void {
    // Deleting first moves it to the end, so that changes stay in the order that they were made.
    this.held.delete(control)
    this.held.set(control, { request, age: 0 })
    this.unsent.delete(control)
    this.unsent.set(control, request)
    if (!this.ticker) {
      this.flush()
      this.ticker = setInterval(() => this.tick(), SEND_EVERY_MS)
    }
    this.report()
  }

  /** Nothing is let go while a finger is down. */
  grip(on: boolean): void {
    this.gripped = on
  }

  /** Sends what is left and lets go of everything. */
  release(): void {
    this.flush()
    this.held.clear()
    this.stop()
    this.report()
  }

  private tick(): void {
    this.flush()
    if (this.gripped) return
    const before = this.held.size
    for (const [control, change] of this.held) {
      change.age += SEND_EVERY_MS
      if (change.age > HOLD_MS) this.held.delete(control)
    }
    if (this.held.size < before) this.report()
    if (this.held.size === 0) this.stop()
  }

  private flush(): void {
    for (const request of this.unsent.values()) this.send(request)
    this.unsent.clear()
  }

  private stop(): void {
    clearInterval(this.ticker)
    this.ticker = undefined
  }

  private report(): void {
    this.onChange([...this.held.values()].map(({ request }) => request))
  }
}
