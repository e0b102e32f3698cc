import { mkdir, readdir, readFile, rm, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import { parseJson } from '@/lib/protocol/json'
import { MediaFacts } from './inspect/facts'

/** Raise it when files would be judged or copied differently, and all are read again. */
const EDITION = 1

/** What was found in each file and its copies, by the file's stamp. Nodes and commands share it. */
export class MediaCache {
  constructor(private readonly folder: string) {}

  /** What the paths of all that is kept for a file start with. */
  pathOf(stamp: string): string {
    return join(this.folder, `${stamp}-${EDITION}`)
  }

  async read(stamp: string): Promise<MediaFacts | undefined> {
    const text = await readFile(`${this.pathOf(stamp)}.json`, 'utf8').catch(() => '')
    return MediaFacts.safeParse(parseJson(text)).data
  }

  /** If it cannot be kept, the file is read again after a restart. */
  async write(stamp: string, facts: MediaFacts): Promise<void> {
    await mkdir(this.folder, { recursive: true })
      .then(() => writeFile(`${this.pathOf(stamp)}.json`, JSON.stringify(facts)))
      .catch(() => {})
  }

  async remove(isStale: (stamp: string) => boolean): Promise<void> {
    for (const file of await readdir(this.folder).catch(() => [])) {
      const [stamp = ''] = file.split('-')
      if (isStale(stamp)) await rm(join(this.folder, file), { force: true }).catch(() => {})
    }
  }
}
