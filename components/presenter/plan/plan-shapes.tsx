import { memo, type ReactElement, type ReactNode } from 'react'
import { Basemap, RasterToken } from '@/components/presenter/picture/stills'
import type { Presenter } from '@/components/presenter/use-presenter'
import { classNames } from '@/components/ui/class-names'
import { isSameJson } from '@/lib/authoring/values'
import { CHANGE_COLORS } from '@/lib/plan/colors'
import { footprintOf, lineOf } from '@/lib/plan/footprints'
import type { Site } from '@/lib/plan/site'
import type { Change } from '@/lib/protocol/plan'
import { useSurvey } from './use-survey'

/** A proposal or a guest's piece has a colour of its own. */
export type DrawnChange = Change & { color?: string | undefined; strength?: number }

interface PlanShapesProps {
  site: Site
  plan: readonly DrawnChange[]
  proposals?: readonly DrawnChange[]
  selected?: string | undefined
  /** The city is shown as it was before, so the plan is only hinted at. */
  before?: boolean
}

/** The ground that each change takes, over a map that is its parent. */
export function PlanShapes(props: PlanShapesProps): ReactElement {
  const { site, plan, proposals = [], selected, before } = props
  const { widthM, heightM } = site
  const chosen = plan.find(({ id }) => id === selected)

  return (
    <svg
      aria-hidden
      viewBox={`${-widthM / 2} ${-heightM / 2} ${widthM} ${heightM}`}
      preserveAspectRatio="none"
      strokeLinejoin="round"
      strokeLinecap="round"
      className="absolute inset-0 size-full"
    >
      <g data-shapes="proposals" fillOpacity={0.2} strokeWidth={1.5}>
        {proposals.map((change) => (
          <Shape key={change.id} change={change} site={site} />
        ))}
      </g>
      <g
        data-shapes="plan"
        fillOpacity={before ? 0 : 0.7}
        strokeWidth={before ? 1 : 2}
        strokeDasharray={before ? '2 4' : undefined}
      >
        {plan.map((change) => (
          <Shape key={change.id} change={change} site={site} />
        ))}
      </g>
      {chosen && (
        <g fillOpacity={0} strokeWidth={2}>
          <Shape change={{ ...chosen, color: '#ffffff' }} site={site} />
        </g>
      )}
    </svg>
  )
}

/** These leave standing what is there, so the map must show through them. */
const OVER_THE_CITY = new Set<Change['kind']>(['calm', 'trees'])

// Every picture from the server is parsed anew, so equal changes are never the same object.
const Shape = memo(
  function Shape({ change, site }: { change: DrawnChange; site: Site }): ReactElement {
    const color = change.color?.replace(/^#?/, '#') ?? CHANGE_COLORS[change.kind]
    const look = { stroke: color, opacity: change.strength, vectorEffect: 'non-scaling-stroke' }
    if ('line' in change) {
      const points = lineOf(change, site).join(' ')
      return <polyline {...look} points={points} fill="none" strokeWidth={3} />
    }
    const fill = OVER_THE_CITY.has(change.kind) ? `${color.slice(0, 7)}60` : color
    return <polygon {...look} points={footprintOf(change, site).join(' ')} fill={fill} />
  },
  (old, next) => old.site === next.site && isSameJson(old.change, next.change),
)

interface PlanMapProps extends Pick<PlanShapesProps, 'plan' | 'proposals'> {
  presenter: Presenter
  label: string
  /** Sets `--map-height`. */
  className: string
  /** Lies over the shapes. */
  children?: (site: Site) => ReactNode
}

/** A plan to look at, on the city that is on show. */
export function PlanMap(props: PlanMapProps): ReactElement {
  const { presenter, label, className, children, ...shapes } = props
  const site = useSurvey(presenter)?.site
  const aspect = site ? site.widthM / site.heightM : 4 / 3

  return (
    <div
      role="img"
      aria-label={label}
      className={classNames(
        'relative max-w-full shrink-0 overflow-hidden rounded-xl bg-night ring-1 ring-line',
        className,
      )}
      style={{ aspectRatio: aspect, width: `calc(var(--map-height) * ${aspect})` }}
    >
      <RasterToken value={presenter.token}>
        <Basemap className="absolute size-full" />
      </RasterToken>
      {site && <PlanShapes site={site} {...shapes} />}
      {site && children?.(site)}
    </div>
  )
}
