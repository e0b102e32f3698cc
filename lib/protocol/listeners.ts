/** Those who want to be told of something. */
export class Listeners<Told extends unknown[] = []> {
  private readonly all = new Set<(...told: Told) => void>()

  /** Returns the function that stops it. */
  readonly add = (listener: (...told: Told) => void): (() => void) => {
    this.all.add(listener)
    return () => void this.all.delete(listener)
  }

  tell(...told: Told): void {
    for (const listener of this.all) listener(...told)
  }
}
