import { randomUUID } from 'node:crypto'
import { join } from 'node:path'
import type { Logger } from 'pino'
import type { SourceOptions } from '@/lib/city/read-source'
import { CityOptions } from '@/lib/city/source-options'
import { describePosition } from '@/lib/city/wording'
import type { CityImport, CityOrder, CitySettings, ImportStage } from '@/lib/protocol/city-import'
import { UserError } from '@/lib/protocol/problem'
import { asSystemFailure, logged } from '@/lib/protocol/system-error'
import type { Importer } from './importer'
import type { ImportResults } from './jobs'
import { UploadedFiles, type ArrivedFile, type CityUploadLimits } from './uploaded-files'

const LATEST_STEPS = 5
const WAITING: ImportStage = { name: 'waiting' }

export interface CityDraftOptions {
  importer: Pick<Importer, 'run'>
  limits: CityUploadLimits
  log: Logger
}

/** A city that is being imported from the dashboard. All of it stays inside one scratch folder. */
export class CityDraft {
  readonly id = randomUUID()
  /** Where the city is, once it is ready. */
  readonly folder: string
  private readonly files: UploadedFiles
  private stage = WAITING
  private order?: CityOrder
  private awaited = 0
  private runs = 0
  private running = new AbortController()
  /** Settles when no process writes to the scratch folder any more. */
  ended: Promise<unknown> = Promise.resolve()

  constructor(
    scratch: string,
    private readonly options: CityDraftOptions,
  ) {
    this.folder = join(scratch, 'result')
    this.files = new UploadedFiles(scratch, options.limits)
  }

  get state(): CityImport {
    const { id, awaited, order, runs, stage } = this
    return { id, sources: this.files.sources, awaited, order, runs, stage }
  }

  /** So that a dashboard can tell when an upload was cut off between two of its requests. */
  expect(files: number): void {
    this.awaited = files
  }

  async add(files: ArrivedFile[]): Promise<void> {
    this.stop()
    this.stage = WAITING
    await this.files.add(files)
    this.awaited = Math.max(0, this.awaited - files.length)
  }

  /** Returns once it is under way. */
  async run(order: CityOrder): Promise<void> {
    this.stop()
    const { signal } = (this.running = new AbortController())
    const { paths, ...marked } = await this.files.arrange(order.roles)
    const steps = ['Getting ready']
    const reach = (stage: ImportStage): void => void (signal.aborted || (this.stage = stage))
    const onProgress = (step: string): void => {
      steps.push(this.files.inUsersWords(step))
      reach({ name: 'running', steps: steps.slice(1).slice(-LATEST_STEPS) })
    }
    this.order = order
    this.runs++
    reach({ name: 'running', steps: [...steps] })

    try {
      if (paths.length === 0) throw new UserError('Add a file with buildings or streets in it.')
      const options = { ...optionsOf(order), ...marked, readsAll: true }
      const job = this.options.importer.run(
        'city',
        { paths, folder: this.folder, options },
        onProgress,
        signal,
      )
      this.ended = job.then(
        (summary) => reach(this.ready(summary)),
        (error: unknown) => signal.aborted || reach(this.refused(error)),
      )
    } catch (error) {
      reach(this.refused(error))
    }
  }

  stop(): void {
    this.running.abort()
    if (this.stage.name === 'running') this.stage = WAITING
  }

  private ready(summary: ImportResults['city']): ImportStage {
    const { buildings, widthM, heightM, tallestHeightM, terrain, credit } = summary
    const read = summary.read.map(this.files.inUsersWords)
    const warnings = summary.warnings.map(this.files.inUsersWords)
    const position = summary.isUnplaced
      ? undefined
      : describePosition([summary.longitude, summary.latitude])
    const city = {
      buildings,
      widthM,
      heightM,
      tallestHeightM,
      terrain,
      credit,
      position,
      read,
      warnings,
    }
    return { name: 'ready', city }
  }

  private refused(error: unknown): ImportStage {
    const failure = asSystemFailure(error)
    if (!failure && error instanceof UserError) {
      const { message, needs, choices } = error
      return { name: 'refused', error: this.files.inUsersWords(message), needs, choices }
    }
    this.options.log.error(logged(error), 'an import failed')
    const fault = 'The import failed through a fault in Kupol. The server’s log has the cause.'
    return { name: 'refused', error: failure?.advice ?? fault }
  }
}

/** What a setting should be, where the command's own words would mislead. */
const EXPECTED: Partial<Record<keyof CitySettings, string>> = {
  centre: 'Give the middle of the map as its latitude and longitude, such as 59.33, 18.07.',
  width: 'Give the width of the map in kilometres, from 0.1 to 60.',
  scale: 'Give the length of the model’s unit in metres, such as 0.01.',
  exaggerate: 'Give the hills a stretch above 0 and up to 10, such as 1.5.',
}

function optionsOf({ name, settings }: CityOrder): Omit<SourceOptions, 'scratch'> {
  if (!/[\p{L}\p{N}]/u.test(name)) throw new UserError('Give the city a name.', { needs: 'name' })
  const given = Object.entries(settings).filter(([, value]) => String(value) !== '')
  const { centre, width, scale, ...rest } = Object.fromEntries(given) as CitySettings
  const { data, error } = CityOptions.safeParse({
    ...rest,
    centre: centre?.replace(/^([-−\d.]+)[,;\s]+([-−\d.]+)$/, '$2,$1'),
    width: width?.replace(',', '.').replace(/\d$/, '$&km'),
    scale: scale?.replace(',', '.'),
  })
  if (data && (centre || !width)) return { ...data, title: name }
  const needs = (error?.issues[0]?.path[0] ?? 'centre') as keyof CitySettings
  throw new UserError(EXPECTED[needs] ?? `${needs}: ${error?.issues[0]?.message}.`, { needs })
}
