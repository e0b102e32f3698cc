// All that the dashboard knows of each kind of change.
import {
  ArrowUpFromLine,
  BrickWall,
  Building2,
  CircleOff,
  Footprints,
  Shovel,
  Sprout,
  TramFront,
  Trees,
  Waves,
  type LucideIcon,
} from 'lucide-react'
import { ChangeDesign, type ChangeKind, type Flood } from '@/lib/protocol/plan'

type SizeField = 'radiusM' | 'widthM' | 'depthM' | 'heightM'

/** The range is a slider's. A file may go past it. */
export interface ChangeSize {
  field: SizeField
  label: string
  min: number
  max: number
  step: number
}

interface DashboardChangeKind {
  name: string
  /** What guests are offered, until the author words it. */
  piece: Record<string, string>
  Icon: LucideIcon
  sizes: ChangeSize[]
  /** It runs between two points. */
  onLine?: boolean
}

const radius = (max: number): ChangeSize[] => [
  { field: 'radiusM', label: 'Radius', min: 10, max, step: 5 },
]
const STOREYS: ChangeSize = { field: 'heightM', label: 'Height', min: 3, max: 250, step: 1 }

export const CHANGE_KINDS: Record<ChangeKind, DashboardChangeKind> = {
  building: {
    name: 'Building',
    piece: { en: 'A new building', sv: 'Ett nytt hus' },
    Icon: Building2,
    sizes: [
      STOREYS,
      { field: 'widthM', label: 'Width', min: 6, max: 200, step: 1 },
      { field: 'depthM', label: 'Depth', min: 6, max: 200, step: 1 },
    ],
  },
  raise: {
    name: 'Raise',
    piece: { en: 'A taller building', sv: 'Ett högre hus' },
    Icon: ArrowUpFromLine,
    sizes: [STOREYS],
  },
  clear: {
    name: 'Clear',
    piece: { en: 'Pull buildings down', sv: 'Riv hus' },
    Icon: Shovel,
    sizes: radius(300),
  },
  park: { name: 'Park', piece: { en: 'A park', sv: 'En park' }, Icon: Sprout, sizes: radius(300) },
  trees: { name: 'Trees', piece: { en: 'Trees', sv: 'Träd' }, Icon: Trees, sizes: radius(400) },
  pond: {
    name: 'Pond',
    piece: { en: 'A rain park', sv: 'En regnpark' },
    Icon: Waves,
    sizes: [...radius(200), { field: 'depthM', label: 'Depth', min: 0.5, max: 6, step: 0.5 }],
  },
  wall: {
    name: 'Wall',
    piece: { en: 'A wall', sv: 'En mur' },
    Icon: BrickWall,
    sizes: [{ field: 'heightM', label: 'Height', min: 0.5, max: 12, step: 0.5 }],
    onLine: true,
  },
  bridge: {
    name: 'Bridge',
    piece: { en: 'A footbridge', sv: 'En gångbro' },
    Icon: Footprints,
    sizes: [],
    onLine: true,
  },
  stop: {
    name: 'Stop',
    piece: { en: 'A new stop', sv: 'En ny hållplats' },
    Icon: TramFront,
    sizes: [],
  },
  calm: {
    name: 'No cars',
    piece: { en: 'Streets without cars', sv: 'Gator utan bilar' },
    Icon: CircleOff,
    sizes: radius(600),
  },
}

export const BUILDING_USES = [
  { value: 'homes', text: 'Homes' },
  { value: 'work', text: 'Workplaces' },
] as const

/** The one size that the protocol has no default for. */
const RAISED_M = 60

export function newDesign(kind: ChangeKind): ChangeDesign {
  return ChangeDesign.parse(kind === 'raise' ? { kind, heightM: RAISED_M } : { kind })
}

export type Sizes = Partial<Record<SizeField, number>> & { kind: string }

export const inMetres = (length: number): string => `${length.toLocaleString('en')}\u00a0m`

/** Such as "30 × 20 m, 60 m high". It is empty for a kind without sizes. */
export function describeSizes({ radiusM, widthM, depthM, heightM }: Sizes): string {
  const sizes = [
    radiusM !== undefined && `${inMetres(2 * radiusM)} across`,
    depthM !== undefined &&
      (widthM === undefined ? `${inMetres(depthM)} deep` : `${widthM} × ${inMetres(depthM)}`),
    heightM !== undefined && `${inMetres(heightM)} high`,
  ]
  return sizes.filter(Boolean).join(', ')
}

export function describeChange(change: ChangeDesign): string {
  return [CHANGE_KINDS[change.kind].name, describeSizes(change)].filter(Boolean).join(', ')
}

/** Such as "Park × 2, Wall". */
export function describePlan(changes: readonly { kind: ChangeKind }[]): string {
  const counts = new Map<ChangeKind, number>()
  for (const { kind } of changes) counts.set(kind, (counts.get(kind) ?? 0) + 1)
  return [...counts]
    .map(([kind, count]) => CHANGE_KINDS[kind].name + (count > 1 ? `\u00a0×\u00a0${count}` : ''))
    .join(', ')
}

/** Such as "the water 2 m up and 50 mm of rain". It is empty for a dry city. */
export function describeWater({ levelM, rainMm }: Partial<Flood>): string {
  const parts = [
    levelM && `the water ${inMetres(levelM)} up`,
    rainMm && `${rainMm}\u00a0mm of rain`,
  ]
  return parts.filter(Boolean).join(' and ')
}
