import type { TwinRequest } from '@/lib/protocol/twin'
import { shareOfScale, type ScaleBox } from '@/lib/show/kinds/scale'

const HOURS_A_DAY = 24

/** What a scale's median does to the city. */
export function driveCues({ question, median }: ScaleBox): TwinRequest[] {
  const { drives } = question
  if (!drives || median === null) return []
  if (drives.target === 'sun') {
    return [{ type: 'LightRequest', solar_time: Math.min(HOURS_A_DAY, Math.max(0, median)) }]
  }

  const share = shareOfScale(question, median)
  const change =
    drives.target === 'opacity' ? { opacity: share } : { crop: cropAt(drives.field, share) }
  return [{ type: 'LayerRequest', flush: false, layers: [{ id: drives.layer, ...change }] }]
}

function cropAt(field: string, share: number): object {
  const type = field === 'radius' ? 'circle' : 'slice'
  return { type, [type]: { [field]: share } }
}
