export type HasRaster = (name: string) => Promise<boolean>

/** Each look takes several calls to the disk, and shows can name any number of rasters. */
const MOST_LOOKS_A_ROUND = 50

/** Which of the rasters that shows name are not there. */
export class MissingRasters {
  /** What was looked for longest ago comes first. */
  private readonly isThere: Map<string, boolean>

  /** Those in `first` count as there until the first review. */
  constructor(
    private readonly hasRaster: HasRaster,
    first: Iterable<string>,
    private readonly onChange: (name: string) => void,
  ) {
    this.isThere = new Map(Array.from(first, (name) => [name, true]))
  }

  readonly has = (name: string): boolean => this.isThere.get(name) === false

  /** Looks for those that are new, and again for the first few of the others. */
  async lookFor(names: Iterable<string>): Promise<void> {
    let repeats = 0
    for (const name of names) {
      if (!this.isThere.has(name) || repeats++ < MOST_LOOKS_A_ROUND) await this.look(name)
    }
  }

  /** Looks again for some, in turn, and forgets those that no show names any more. */
  async review(isWanted: (name: string) => boolean): Promise<void> {
    const due: string[] = []
    for (const name of this.isThere.keys()) if (due.push(name) === MOST_LOOKS_A_ROUND) break
    for (const name of due) {
      if (isWanted(name)) await this.look(name)
      else this.isThere.delete(name)
    }
  }

  /** A look that the system refuses says nothing about the raster. */
  private async look(name: string): Promise<void> {
    const isThere = await this.hasRaster(name).catch(() => !this.has(name))
    const wasThere = !this.has(name)
    this.isThere.delete(name)
    this.isThere.set(name, isThere)
    if (isThere !== wasThere) this.onChange(name)
  }
}
