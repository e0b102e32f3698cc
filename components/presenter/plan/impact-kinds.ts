import {
  Droplets,
  House,
  Sun,
  TramFront,
  TreeDeciduous,
  Volume2,
  type LucideIcon,
} from 'lucide-react'
import { describeImpact } from '@/lib/protocol/impact-text'
import type { ImpactName, ImpactRaster } from '@/lib/protocol/impacts'
import type { CityNeed } from '@/lib/protocol/show-file'

interface DashboardImpact {
  Icon: LucideIcon
  /** What its map shows. */
  map: string
  /** What its figure counts. */
  counts: string
}

export const IMPACT_KINDS: Record<ImpactName, DashboardImpact> = {
  homes: { Icon: House, map: 'Residents', counts: 'Residents' },
  sun: { Icon: Sun, map: 'Hours of sun', counts: 'Hectares with 2 h of sun' },
  walk: { Icon: TramFront, map: 'Minutes to a stop', counts: 'Residents within 5 min' },
  green: { Icon: TreeDeciduous, map: 'Distance to a park', counts: 'Residents within 300 m' },
  noise: { Icon: Volume2, map: 'Road noise', counts: 'Residents over 55 dB' },
  flood: { Icon: Droplets, map: 'Flood depth', counts: 'Residents with a wet door' },
}

/** As the dome and the phones call it. */
export const impactTitle = (name: ImpactName): string =>
  describeImpact(name, { before: 0, now: 0 }, 'en').title

export const needTitle = (need: CityNeed): string =>
  need === 'water' ? 'Sea, river or lake' : impactTitle(need)

export function impactMapName({ impact, isChange }: ImpactRaster): string {
  const { map } = IMPACT_KINDS[impact]
  return isChange ? `Change in ${map.toLowerCase()}` : map
}

/** Why the story passes over a scene, in a few words. */
export function describeLacks(lacks: readonly CityNeed[]): string {
  const impacts = lacks.filter((need) => need !== 'water').map((name) => `“${impactTitle(name)}”`)
  const parts = [
    lacks.includes('water') && 'no sea, river or lake',
    impacts.length > 0 && `no figure for ${impacts.join(' or ')}`,
  ]
  return `This city has ${parts.filter(Boolean).join(', and ')}.`
}
