import { join } from 'node:path'
import type { Report } from '@/lib/city/source'
import { UserError } from '@/lib/protocol/problem'

/** Gives out places for unpacked and downloaded files, and keeps those places out of messages. */
export class Scratch {
  private readonly names = new Map<string, string>()

  /** Whoever owns the folder clears it away. */
  constructor(private readonly folder: string) {}

  /** A new path, which messages call `name`. */
  pathFor(name: string): string {
    const path = join(this.folder, `part-${this.names.size}-`)
    this.names.set(path, name)
    return path
  }

  readonly rename = (text: string): string =>
    [...this.names].reduceRight((rest, [path, name]) => rest.split(path).join(name), text)

  /** Runs `work`, and rewrites the paths in what it reports or throws. */
  async renaming<Result>(report: Report, work: () => Promise<Result>): Promise<Result> {
    try {
      const result = await work()
      report.read = report.read.map(this.rename)
      report.warnings = report.warnings.map(this.rename)
      return result
    } catch (error) {
      if (error instanceof UserError) error.message = this.rename(error.message)
      throw error
    }
  }
}
