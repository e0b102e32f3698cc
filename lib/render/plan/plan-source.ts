import { applyPlan, type PlannedCity } from '@/lib/plan/planned-city'
import { Site } from '@/lib/plan/site'
import { decodeSite } from '@/lib/plan/site-file'
import { CITY_FILES } from '@/lib/protocol/city'
import type { Change, Proposal, Scenario } from '@/lib/protocol/plan'
import { errorMessage } from '@/lib/protocol/problem'
import { loadCompressed, type LoadedCity } from '@/lib/render/city/load-city'
import type { Content } from '@/lib/render/content'
import { decodeImage, LARGEST_SIDE } from '@/lib/render/datasets/decoder'
import { INITIAL_TWIN, scenarioOf, type TwinState } from '@/lib/twin/state'
import type { FloodDepths } from './flood'

const RETRY_MS = 3000
const OLD_CITY = 'This city was imported before it could be built on. Import it again.'
const FLAT_CITY = 'This city has no terrain to flood. Import it again with an elevation model.'

/** A plan that is laid out on its city. It keeps its identity until the picture has to change. */
export interface LaidPlan {
  site: Site
  city: PlannedCity
  proposals: readonly Proposal[]
}

/** The plan that is drawn, in its water. A comparison draws none. */
export function shownScenario(twin: TwinState): Scenario {
  return scenarioOf(twin.before ? { ...twin, plan: [] } : twin)
}

/** Loads what the twin's plan and flood need in order to be drawn. It outlasts any view. */
export class PlanSource {
  laid?: LaidPlan
  depths?: FloodDepths
  private twin = INITIAL_TWIN
  private city?: LoadedCity
  private site?: Site
  private laidChanges?: readonly Change[]
  /** The shown scenario as text, or nothing while it is dry. */
  private wantedKey = ''
  private depthsKey = ''
  private work?: Promise<void>
  private failure = ''
  private retryTimer?: ReturnType<typeof setTimeout>

  constructor(
    private readonly content: Content,
    private readonly onChange: () => void,
  ) {}

  get isLoading(): boolean {
    return this.work !== undefined
  }

  /** Returns whether anything of the plan differs. */
  follow(twin: TwinState): boolean {
    const keys = ['plan', 'flood', 'before'] as const
    const isOtherScenario = keys.some((key) => twin[key] !== this.twin[key])
    const isChanged = isOtherScenario || twin.proposals !== this.twin.proposals
    this.twin = twin
    if (isOtherScenario) this.wantedKey = isWet(twin) ? JSON.stringify(shownScenario(twin)) : ''
    if (isChanged) this.update()
    return isChanged
  }

  /** For another city, or for none. */
  startOver(city?: LoadedCity): void {
    this.city = city
    this.site = this.laid = this.laidChanges = this.depths = undefined
    this.depthsKey = ''
    this.update()
  }

  /** Resolves once the plan can be drawn, or with why it cannot. */
  async planProblem(): Promise<string> {
    if (!this.site) await this.work
    return this.city?.manifest.format === 1 ? OLD_CITY : this.site ? '' : this.failure
  }

  async floodProblem(): Promise<string> {
    if (!isWet(this.twin)) return ''
    await this.work
    return this.city?.isFlat ? FLAT_CITY : this.failure
  }

  private update(): void {
    clearTimeout(this.retryTimer)
    this.lay()
    if (!this.city || this.city.manifest.format === 1) return
    this.work ??= this.load()
      .catch((error: unknown) => {
        this.failure = errorMessage(error)
        if (this.city) this.retryTimer = setTimeout(() => this.update(), RETRY_MS)
      })
      .finally(() => {
        this.work = undefined
        this.onChange()
      })
  }

  /** One request at a time, each for the latest state, so that a slider cannot build up a queue. */
  private async load(): Promise<void> {
    this.failure = ''
    for (let city = this.city; city && city.manifest.format > 1; city = this.city) {
      const key = city.isFlat ? '' : this.wantedKey
      if (!this.site) {
        const arrays = await loadCompressed(this.content, CITY_FILES.site, decodeSite)
        if (city === this.city) this.site = new Site(arrays)
        this.lay()
      } else if (key !== this.depthsKey) {
        const depths = key ? await this.loadDepths(shownScenario(this.twin)) : undefined
        if (city === this.city) [this.depths, this.depthsKey] = [depths, key]
      } else {
        return
      }
      this.onChange()
    }
  }

  private async loadDepths(scenario: Scenario): Promise<FloodDepths> {
    const file = await this.content.floodDepths(scenario)
    const { bitmap } = await decodeImage(file, 'The flood', { side: LARGEST_SIDE, raw: true })
    return { bitmap, levelM: scenario.levelM }
  }

  private lay(): void {
    const { site, laid, twin } = this
    const { plan, proposals } = twin.before ? INITIAL_TWIN : twin
    if (!site || (plan === this.laidChanges && proposals === laid?.proposals)) return
    const city = laid && plan === this.laidChanges ? laid.city : applyPlan(site, plan)
    this.laid = { site, city, proposals }
    this.laidChanges = plan
  }
}

const isWet = ({ flood }: TwinState): boolean => flood.levelM > 0 || flood.rainMm > 0
