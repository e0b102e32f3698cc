import { copyFile, mkdir, readdir } from 'node:fs/promises'
import { join } from 'node:path'
import { replaceFolder } from '@/lib/city/replace-folder'
import type { CityImportState, CityKeeping } from '@/lib/protocol/city-import'
import type { Cities } from '@/lib/server/cities/cities'
import { cityFolder, cityNames } from '@/lib/server/cities/city-folders'
import type { DataFolder } from '@/lib/server/data-folder'
import { HttpError } from '@/lib/server/http/exchange'
import { fold } from '@/lib/server/raster-names'
import { CityDraft, type CityDraftOptions } from './city-draft'
import type { Importer } from './importer'

/** A draft that nobody has changed for this long is discarded, since it can hold gigabytes. */
const ABANDONED_MS = 12 * 3600_000
/** Leaves room for a number after it. */
const LONGEST_FOLDER_NAME = 56

export interface CityImportsOptions extends CityDraftOptions {
  importer: Pick<Importer, 'run' | 'withScratch'>
  cities: Pick<Cities, 'current' | 'choose'>
  data: DataFolder
}

interface OpenDraft {
  draft: CityDraft
  /** Clears its scratch folder away. */
  release: () => Promise<void>
  expiry: NodeJS.Timeout
}

/** The one import that dashboards share. No city is touched until a presenter keeps it. */
export class CityImports {
  private open?: OpenDraft
  /** Changes take turns, so that no folder is cleared away while it is being filled or copied. */
  private changing: Promise<unknown> = Promise.resolve()
  private clearing: Promise<unknown> = Promise.resolve()

  constructor(private readonly options: CityImportsOptions) {}

  async state(): Promise<CityImportState> {
    const state = this.open?.draft.state
    if (state?.stage.name !== 'ready') return { import: state ?? null }
    const name = await this.namesakeOf(folderNameFor(state.order?.name ?? ''))
    const namesake = name === undefined ? undefined : this.isOnShow(name) ? 'shown' : 'stored'
    return { import: { ...state, namesake } }
  }

  begin(): Promise<void> {
    return this.inTurn(async () => {
      if (this.open)
        throw new HttpError(409, 'Another city is being imported. Finish or discard it.')
      this.open = await new Promise<OpenDraft>((opened, failed) => {
        const lending: Promise<void> = this.options.importer.withScratch(
          (scratch) =>
            new Promise<void>((giveBack) =>
              opened({
                draft: new CityDraft(scratch, this.options),
                release: () => (giveBack(), lending),
                expiry: setTimeout(() => void this.close(), ABANDONED_MS).unref(),
              }),
            ),
        )
        lending.catch(failed)
      })
    })
  }

  /** The id keeps a dashboard from acting on an import that it has not seen. */
  draftOf(id: string | null): CityDraft {
    if (this.open?.draft.id === id) return this.open.draft
    throw new HttpError(404, 'This import has ended. Add the files again.')
  }

  change(id: string | null, work: (draft: CityDraft) => Promise<void> | void): Promise<void> {
    return this.inTurn(async () => {
      const draft = this.draftOf(id)
      this.open?.expiry.refresh()
      await work(draft)
    })
  }

  keep(id: string | null, { show, replace }: CityKeeping): Promise<void> {
    const { data, cities } = this.options
    return this.change(id, async ({ state: { stage, order }, folder }) => {
      if (stage.name !== 'ready' || !order) throw new HttpError(409, 'The city is not ready yet.')
      const wanted = folderNameFor(order.name)
      const name = replace
        ? ((await this.namesakeOf(wanted)) ?? wanted)
        : await this.freeName(wanted)
      if (!show && this.isOnShow(name)) {
        throw new HttpError(
          409,
          'That would change the city on show. Put it on show, or keep both.',
        )
      }
      // A copy, since the cache may be on another disk, and a failure must not lose the import.
      await replaceFolder(cityFolder(data, name), (target) => copyFolder(folder, target))
      if (show) await cities.choose(name)
      this.drop()
    })
  }

  discard(id: string | null): Promise<void> {
    return this.change(id, () => this.drop())
  }

  async close(): Promise<void> {
    await this.inTurn(() => this.drop())
    await this.clearing
  }

  /** Nobody waits for the folder to go, because its job may be queued behind a long one. */
  private drop(): void {
    if (!this.open) return
    const { draft, release, expiry } = this.open
    this.open = undefined
    clearTimeout(expiry)
    draft.stop()
    this.clearing = Promise.all([this.clearing, draft.ended.then(release)])
  }

  private inTurn(change: () => Promise<void> | void): Promise<void> {
    const done = this.changing.then(change)
    this.changing = done.catch(() => {})
    return done
  }

  private isOnShow(name: string): boolean {
    return fold(this.options.cities.current.name ?? '') === fold(name)
  }

  /** In any letter case, as some disks have it. */
  private async namesakeOf(name: string): Promise<string | undefined> {
    return (await cityNames(this.options.data)).find((other) => fold(other) === fold(name))
  }

  private async freeName(wanted: string): Promise<string> {
    const taken = new Set((await cityNames(this.options.data)).map(fold))
    let name = wanted
    for (let number = 2; taken.has(fold(name)); number++) name = `${wanted} ${number}`
    return name
  }
}

/** "St. John’s" is kept in "St John s". */
function folderNameFor(title: string): string {
  const plain = title
    .normalize()
    .replace(/\p{M}/gu, '')
    .replace(/[^\p{L}\p{N}_-]+/gu, ' ')
  return [...plain.replace(/^[ _-]+/, '')]
    .slice(0, LONGEST_FOLDER_NAME)
    .join('')
    .replace(/[ _-]+$/, '')
}

async function copyFolder(from: string, to: string): Promise<void> {
  await mkdir(to, { recursive: true })
  for (const entry of await readdir(from, { withFileTypes: true })) {
    await (entry.isDirectory() ? copyFolder : copyFile)(
      join(from, entry.name),
      join(to, entry.name),
    )
  }
}
