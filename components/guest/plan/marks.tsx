// How the plan's changes are drawn on a phone: their icons, the ground that they take, and their pins.
import {
  ArrowUpFromLine,
  Blocks,
  BrickWall,
  Building2,
  createLucideIcon,
  Footprints,
  Shovel,
  TramFront,
  TreeDeciduous,
  Trees,
  Waves,
  X,
  type LucideIcon,
} from 'lucide-react'
import type { ReactElement } from 'react'
import { classNames } from '@/components/ui/class-names'
import type { MapPair, MapPoint } from '@/lib/protocol/answer'
import type { ChangeKind } from '@/lib/protocol/plan'
import type { Footprint } from '@/lib/protocol/plan-view'
import { spotOver, type MapExtent } from './camera'
import type { PlanMapView } from './use-map-view'

const Footbridge = createLucideIcon('footbridge', [
  ['path', { key: 'deck', d: 'M2 16h20M4 16v4M20 16v4' }],
  ['path', { key: 'arch', d: 'M3 16C5 3 19 3 21 16M9 7v9M15 7v9' }],
])

interface KindLook {
  Icon: LucideIcon
  /** Once it is built. */
  color: string
  /** The city shows through it. */
  isSheer?: boolean
}

const LOOKS: Partial<Record<string, KindLook>> = {
  building: { Icon: Building2, color: '#f0d9b5' },
  raise: { Icon: ArrowUpFromLine, color: '#f0d9b5' },
  clear: { Icon: Shovel, color: '#8b93a3' },
  park: { Icon: Trees, color: '#58b872' },
  trees: { Icon: TreeDeciduous, color: '#58b872', isSheer: true },
  pond: { Icon: Waves, color: '#56aee8' },
  wall: { Icon: BrickWall, color: '#e3e7ef' },
  bridge: { Icon: Footbridge, color: '#e3e7ef' },
  stop: { Icon: TramFront, color: '#7fd4e8' },
  calm: { Icon: Footprints, color: '#b9c7e6', isSheer: true },
} satisfies Record<ChangeKind, KindLook>

/** A newer server may know more kinds. */
const lookOf = (kind: string): KindLook => LOOKS[kind] ?? { Icon: Blocks, color: '#e3e7ef' }

export const REFUSED_COLOR = '#ff8a8a'

interface BadgeProps {
  kind: string
  color?: string
  isRefused?: boolean
  className?: string
}

export function Badge({ kind, color, isRefused, className }: BadgeProps): ReactElement {
  const look = lookOf(kind)
  const Icon = isRefused ? X : look.Icon
  return (
    <span
      style={{ backgroundColor: isRefused ? REFUSED_COLOR : (color ?? look.color) }}
      className={classNames('grid shrink-0 place-items-center rounded-full text-night', className)}
    >
      <Icon className="size-3/5" strokeWidth={isRefused ? 3 : 2} />
    </span>
  )
}

export function pointsOf(pairs: MapPair[], { widthM, heightM }: MapExtent): string {
  return pairs.map(([u, v]) => `${u * widthM},${v * heightM}`).join(' ')
}

const FILL = { built: 0.85, placed: 0.35, dashed: 0.15 }

interface ShapeProps {
  footprint: Footprint
  map: MapExtent
  stage: keyof typeof FILL
  color?: string
}

/** Its lines keep their width at any zoom. */
export function Shape({ footprint, map, stage, color }: ShapeProps): ReactElement {
  const { kind, u, v, radiusM = 0, outline, line } = footprint
  const look = lookOf(kind)
  const pen = {
    fill: color ?? look.color,
    fillOpacity: look.isSheer ? Math.min(0.25, FILL[stage]) : FILL[stage],
    stroke: color ?? look.color,
    strokeWidth: stage === 'built' ? 1.5 : 2.5,
    strokeDasharray: stage === 'dashed' ? '6 5' : undefined,
    strokeLinejoin: 'round',
    vectorEffect: 'non-scaling-stroke',
  } as const
  if (line) return <polyline {...pen} points={pointsOf(line, map)} fill="none" strokeWidth={5} />
  if (outline) return <polygon {...pen} points={pointsOf(outline, map)} />
  return <circle {...pen} cx={u * map.widthM} cy={v * map.heightM} r={radiusM} />
}

interface PiecePinProps extends Omit<BadgeProps, 'className'> {
  view: PlanMapView
  point: MapPoint
  isSmall?: boolean
  /** Goes beside its head. */
  label?: string
}

/** It stands on its point, so that it does not hide what is there. */
export function PiecePin(props: PiecePinProps): ReactElement {
  const { view, point, isSmall, label, ...badge } = props
  const { x, y } = spotOver(view.camera, view.pane, point)
  return (
    <span style={{ left: `${100 * x}%`, top: `${100 * y}%` }} className="absolute">
      <span className="absolute bottom-0 -left-10 flex w-20 flex-col items-center drop-shadow-md drop-shadow-night">
        {label && (
          <span className="mb-0.5 rounded-full bg-glow px-1.5 text-[length:--spacing(3)] font-semibold text-night">
            {label}
          </span>
        )}
        <Badge
          {...badge}
          className={isSmall ? 'size-6 border border-night' : 'size-9 border-2 border-ink'}
        />
        <span className={classNames('w-0.5 bg-ink', isSmall ? 'h-1' : 'h-3')} />
      </span>
    </span>
  )
}

/** Pins would hide the map of a room that has built more than this. */
const MOST_PINS = 12

export function BuiltShapes(props: { footprints: Footprint[]; map: MapExtent }): ReactElement[] {
  return props.footprints.map((footprint) => (
    <Shape key={footprint.id} footprint={footprint} map={props.map} stage="built" />
  ))
}

export function BuiltPins(props: { footprints: Footprint[]; view: PlanMapView }): ReactElement[] {
  return props.footprints
    .slice(-MOST_PINS)
    .map((each) => (
      <PiecePin key={each.id} view={props.view} point={each} kind={each.kind} isSmall />
    ))
}
