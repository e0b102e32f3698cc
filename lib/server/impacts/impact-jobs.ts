// What the impact process does. It parses each scenario itself, since a plan can take megabytes.
import { createHash } from 'node:crypto'
import { paintImpact, paintNeed } from '@/lib/city/impacts/maps/paint'
import { encodeDepths, paintFloodWater } from '@/lib/city/impacts/maps/water'
import { ImpactStudy } from '@/lib/city/impacts/study'
import { CitySurvey } from '@/lib/city/impacts/survey'
import type { CityModel } from '@/lib/city/model/city-model'
import { blankPicture, encodePng, type RgbaImage } from '@/lib/city/raster/picture'
import {
  OLD_CITY_REASON,
  reportWithout,
  type ImpactName,
  type ImpactRaster,
  type ImpactReport,
  type Impacts,
} from '@/lib/protocol/impacts'
import { parseJson } from '@/lib/protocol/json'
import type { NeedImpact } from '@/lib/protocol/map-detail'
import { NO_FLOOD, Scenario, type Change } from '@/lib/protocol/plan'
import { describeProblem, UserError } from '@/lib/protocol/problem'

const PICTURES_KEPT_BYTES = 48 * 2 ** 20
const PICTURES_KEPT = 200

interface ImpactInputs {
  figures: object
  single: { change: Change; impacts: readonly ImpactName[] }
  map: { raster: ImpactRaster; width?: number }
  need: { impact: NeedImpact }
  water: object
}

export interface ImpactResults {
  figures: ImpactReport
  single: Partial<Impacts>
  map: Uint8Array
  need: Uint8Array
  water: Uint8Array
}

export type ImpactJobKind = keyof ImpactInputs
export type ImpactJob<Kind extends ImpactJobKind = ImpactJobKind> = {
  [Each in Kind]: { kind: Each; /** As JSON. */ scenario: string } & ImpactInputs[Each]
}[Kind]

/** A refusal is the asker's mistake, and a fault is not. */
export type ImpactOutcome =
  { result: ImpactResults[ImpactJobKind] } | { refusal: string } | { fault: string }

export class ImpactJobs {
  private readonly study: ImpactStudy | undefined
  /** The latest last. */
  private readonly pictures = new Map<string, Uint8Array>()
  private lastParsed: { json: string; scenario: Scenario } | undefined

  /** Without a model, every impact is missing for the reason given. */
  constructor(
    city: CityModel | undefined,
    private readonly reason = OLD_CITY_REASON,
  ) {
    this.study = city && new ImpactStudy(new CitySurvey(city))
  }

  async run(job: ImpactJob): Promise<ImpactResults[ImpactJobKind]> {
    const { study } = this
    const scenario = this.parse(job.scenario)
    switch (job.kind) {
      case 'figures':
        return study?.report(scenario) ?? reportWithout(this.reason)
      case 'single':
        return (
          study?.tryChange(scenario, job.change, job.impacts) ??
          Object.fromEntries(job.impacts.map((name) => [name, null]))
        )
      case 'map': {
        const { raster, width } = job
        const bearing = raster.impact === 'flood' ? scenario : { ...scenario, ...NO_FLOOD }
        return this.picture([raster, width, bearing], () =>
          study ? paintImpact(study, raster, bearing, width) : blankPicture(),
        )
      }
      case 'need':
        return this.picture([job.impact, scenario], () =>
          study ? paintNeed(study, job.impact, scenario) : blankPicture(),
        )
      case 'water':
        return this.picture([scenario], () =>
          study ? paintFloodWater(study, scenario) : encodeDepths(),
        )
    }
  }

  private parse(json: string): Scenario {
    if (this.lastParsed?.json === json) return this.lastParsed.scenario
    const given = json.trim() === '' ? {} : parseJson(json)
    if (given === undefined) throw new UserError('The body is not JSON')
    const parsed = Scenario.safeParse(given)
    if (!parsed.success) throw new UserError(describeProblem(parsed.error))
    this.lastParsed = { json, scenario: parsed.data }
    return parsed.data
  }

  private async picture(inputs: unknown[], paint: () => RgbaImage): Promise<Uint8Array> {
    const { pictures } = this
    const key = createHash('sha256').update(JSON.stringify(inputs)).digest('base64')
    const png = pictures.get(key) ?? (await encodePng(paint()))
    pictures.delete(key)
    pictures.set(key, png)

    let bytes = 0
    for (const [age, [known, { length }]] of [...pictures].reverse().entries()) {
      bytes += length
      if (bytes > PICTURES_KEPT_BYTES || age >= PICTURES_KEPT) pictures.delete(known)
    }
    return png
  }
}
