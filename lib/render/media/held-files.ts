import type { MediaInfo } from '@/lib/protocol/media'
import { errorMessage } from '@/lib/protocol/problem'
import type { OpenedMedia } from './media-file'

/** Both reject with the cause. */
export interface MediaSource {
  find: (name: string) => Promise<MediaInfo>
  open: (info: MediaInfo) => Promise<OpenedMedia>
}

/** It has neither a file nor a problem while it loads. */
export interface HeldFile {
  /** Never rejects. */
  opened?: Promise<void>
  file?: OpenedMedia
  problem?: string
}

export const problemOf = ({ problem, file }: HeldFile): string =>
  problem ?? file?.film?.problem ?? ''

/** The media files that are in memory, by name. One that is let go is freed once it has faded out. */
export class HeldFiles {
  private readonly held = new Map<string, HeldFile>()

  constructor(
    private readonly source: MediaSource,
    private readonly isOnShow: (file: OpenedMedia) => boolean,
  ) {}

  /** A file that has failed is tried again. */
  hold(name: string): HeldFile {
    const known = this.held.get(name)
    if (known && !problemOf(known)) return known
    this.letGo(name)
    const held: HeldFile = {}
    this.held.set(name, held)
    held.opened = this.open(name, held)
    return held
  }

  keepOnly(names: readonly (string | undefined)[]): void {
    for (const name of this.held.keys()) if (!names.includes(name)) this.letGo(name)
  }

  letGo(name: string): void {
    const file = this.held.get(name)?.file
    this.held.delete(name)
    if (file) this.release(file)
  }

  /** Call when a showing of it is over. */
  release(file: OpenedMedia): void {
    if (this.isOnShow(file)) return
    if ([...this.held.values()].some((held) => held.file === file)) file.film?.rewind()
    else file.dispose()
  }

  private async open(name: string, held: HeldFile): Promise<void> {
    const isWanted = (): boolean => this.held.get(name) === held
    try {
      const info = await this.source.find(name)
      // A presenter who skips through scenes must not queue up their pictures for decoding.
      if (!isWanted()) return
      const file = await this.source.open(info)
      if (isWanted()) held.file = file
      else file.dispose()
    } catch (error) {
      held.problem = errorMessage(error)
    }
  }
}
