import { Blocks } from 'lucide-react'
import type { ReactElement } from 'react'
import { Hint } from '@/components/presenter/controls/group'
import { counted } from '@/components/presenter/format'
import { describePlan, describeWater } from '@/components/presenter/plan/change-kinds'
import { FigureTable } from '@/components/presenter/plan/figures'
import { PlanMap } from '@/components/presenter/plan/plan-shapes'
import type { Presenter } from '@/components/presenter/use-presenter'
import type { AudienceSummary } from '@/lib/protocol/results'

interface AudiencePlanProps {
  plan: NonNullable<AudienceSummary['plan']>
  presenter: Presenter
}

/** The city that an audience left. */
export function AudiencePlan({ plan, presenter }: AudiencePlanProps): ReactElement {
  const { changes, impacts, sameCity } = plan
  const water = describeWater(plan)

  return (
    <section
      aria-label="The plan"
      className="@container rounded-3xl border border-line bg-panel px-5 py-4 roomy:px-6 roomy:py-5"
    >
      <div className="flex items-center justify-between gap-4 text-muted">
        <h2 className="flex items-center gap-2 eyebrow">
          <Blocks className="size-4" />
          The plan
        </h2>
        <p className="text-sm">{counted(changes.length, 'change')}</p>
      </div>
      <p className="mt-1.5 mb-4 font-display text-xl font-medium">{describePlan(changes)}</p>
      <div className="flex items-start gap-x-6 gap-y-4 @max-2xl:flex-col">
        {sameCity && (
          <PlanMap
            presenter={presenter}
            label="The plan on the map"
            plan={changes}
            className="[--map-height:20rem] @2xl:max-w-[55%]"
          />
        )}
        <div className="flex w-full min-w-0 flex-col gap-2">
          {impacts ? <FigureTable figures={impacts} /> : <Hint>Its figures were not ready.</Hint>}
          {impacts && water && <Hint>With {water}.</Hint>}
          {!sameCity && (
            <Hint>This was made for another city. Its download has the coordinates.</Hint>
          )}
        </div>
      </div>
    </section>
  )
}
