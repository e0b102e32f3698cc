import { lowest } from '@/lib/geometry/lists'
import type { PlanePoint } from '@/lib/geometry/point'
import {
  IMPACT_NAMES,
  noImpacts,
  type ImpactName,
  type ImpactReport,
  type Impacts,
} from '@/lib/protocol/impacts'
import type { Change, Flood, Scenario } from '@/lib/protocol/plan'
import { errorMessage } from '@/lib/protocol/problem'
import { LayoutDifference } from './difference'
import type { Assessment } from './impact-model'
import { CityLayout } from './layout'
import type { CitySurvey } from './survey'
import { IMPACT_MODELS } from './table'
import { worstPlace } from './worst-place'

/** Enough for a few rooms, and for a presenter who steps back. Each has several grids. */
const PLANS_KEPT = 5

/** A plan, with those of its impacts that have been asked for. */
export interface AssessedPlan {
  /** Each change as JSON, which is also how plans are compared. */
  changes: string[]
  layout: CityLayout
  assessments: Partial<Record<ImpactName, Assessment>>
}

/** The impacts of any plan on one city. Each is updated from the most similar plan that it has seen. */
export class ImpactStudy {
  readonly bare: AssessedPlan
  /** Why each impact that the city's data cannot give is so. */
  readonly missing: ImpactReport['missing'] = {}
  /** The latest first. */
  private recent: AssessedPlan[] = []
  private lastDifference: LayoutDifference | undefined

  constructor(readonly survey: CitySurvey) {
    this.bare = { changes: [], layout: new CityLayout(survey), assessments: {} }
    for (const name of IMPACT_NAMES) {
      const reason = IMPACT_MODELS[name].missing(survey.city)
      if (reason) this.missing[name] = reason
    }
  }

  /** One model that fails does not cost the others' figures. */
  report(scenario: Scenario): ImpactReport {
    const plan = this.plan(scenario.changes)
    const report: Required<Omit<ImpactReport, 'failed'>> = {
      impacts: noImpacts(),
      missing: { ...this.missing },
      worst: {},
    }
    for (const name of IMPACT_NAMES) {
      try {
        report.impacts[name] = this.compare(name, this.bare, plan, scenario)
        const place = this.worstFor(name, plan, scenario)
        if (place) report.worst[name] = this.survey.site.toMap(place)
      } catch (error) {
        report.impacts[name] = null
        report.missing[name] = `It could not be computed: ${errorMessage(error)}`
      }
    }
    return report
  }

  /** What one more change would do. It is not kept, so that a thousand do not push out the plans. */
  tryChange(base: Scenario, change: Change, names: readonly ImpactName[]): Partial<Impacts> {
    const before = this.plan(base.changes)
    const now = this.layOut([...base.changes, change])
    return Object.fromEntries(names.map((name) => [name, this.compare(name, before, now, base)]))
  }

  plan(changes: readonly Change[]): AssessedPlan {
    if (changes.length === 0) return this.bare
    const wanted = changes.map((change) => JSON.stringify(change))
    const isWanted = ({ changes: known }: AssessedPlan): boolean =>
      known.length === wanted.length && known.every((change, at) => change === wanted[at])
    const plan = this.recent.find(isWanted) ?? this.layOut(changes)
    this.recent = [plan, ...this.recent.filter((other) => other !== plan)].slice(0, PLANS_KEPT)
    return plan
  }

  /** `undefined` for an impact that is missing. */
  assessment(name: ImpactName, plan: AssessedPlan): Assessment | undefined {
    if (this.missing[name]) return undefined
    const { bare } = this
    bare.assessments[name] ??= IMPACT_MODELS[name].assess(bare.layout)
    if (plan.assessments[name]) return plan.assessments[name]

    const wanted = new Set(plan.changes)
    const nearest = lowest(
      [...this.recent, bare].filter(({ assessments }) => assessments[name]),
      ({ changes }) => changes.length - 2 * changes.filter((change) => wanted.has(change)).length,
    )
    const difference = this.differenceOf(nearest.layout, plan.layout)
    return (plan.assessments[name] = nearest.assessments[name]?.update(difference))
  }

  private layOut(changes: readonly Change[]): AssessedPlan {
    return {
      changes: changes.map((change) => JSON.stringify(change)),
      layout: new CityLayout(this.survey, changes, this.bare.layout),
      assessments: {},
    }
  }

  private differenceOf(before: CityLayout, now: CityLayout): LayoutDifference {
    if (this.lastDifference?.before !== before || this.lastDifference.now !== now) {
      this.lastDifference = new LayoutDifference(before, now)
    }
    return this.lastDifference
  }

  private compare(
    name: ImpactName,
    from: AssessedPlan,
    to: AssessedPlan,
    flood: Flood,
  ): Impacts[ImpactName] {
    // `before` goes first, so that the update can start from all that it has found.
    const [before, now] = [from, to].map((plan) => this.assessment(name, plan)?.figure(flood))
    if (before === undefined || now === undefined) return null
    // Residents are whole. A house's shadow is a few hundredths of a hectare.
    const scale = name === 'sun' ? 100 : 1
    return { before: Math.round(before * scale) / scale, now: Math.round(now * scale) / scale }
  }

  private worstFor(name: ImpactName, plan: AssessedPlan, flood: Flood): PlanePoint | undefined {
    const assessment = this.assessment(name, plan)
    if (!assessment?.isBadlyOff) return undefined
    return worstPlace(plan.layout, (building) => assessment.isBadlyOff?.(building, flood) ?? false)
  }
}
