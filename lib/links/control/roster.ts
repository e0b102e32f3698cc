import type { Controller } from './controller'

const MOST_CONTROLLERS = 256

/** The controllers of one socket, with the one that was heard longest ago first. */
export class Roster<Key> {
  private readonly entries = new Map<Key, { controller: Controller; heardAt: number }>()

  constructor(
    private readonly now: () => number,
    private readonly onDrop: (key: Key) => void = () => {},
  ) {}

  get authorised(): number {
    return [...this.entries.values()].filter(({ controller }) => controller.isAuthorised).length
  }

  isAuthorised(key: Key): boolean {
    return this.entries.get(key)?.controller.isAuthorised ?? false
  }

  /** Notes that a peer has been heard from, and returns its controller. */
  hear(key: Key, create: () => Controller): Controller {
    const known = this.entries.get(key)?.controller
    if (!known && this.entries.size >= MOST_CONTROLLERS) this.makeRoom()
    const controller = known ?? create()
    this.entries.delete(key)
    this.entries.set(key, { controller, heardAt: this.now() })
    return controller
  }

  drop(key: Key): void {
    this.entries.get(key)?.controller.end()
    if (this.entries.delete(key)) this.onDrop(key)
  }

  dropSilentFor(ms: number): void {
    for (const [key, { heardAt }] of this.entries) if (this.now() - heardAt >= ms) this.drop(key)
  }

  /** Strangers go first, so that they cannot crowd out a desk. */
  private makeRoom(): void {
    const all = [...this.entries]
    const first = all.find(([, { controller }]) => !controller.isAuthorised) ?? all[0]
    if (first) this.drop(first[0])
  }
}
