import type { Ring } from '@/lib/city/geometry/ring'
import { at, times } from '@/lib/city/lists'
import type { Random } from '@/lib/city/town/random'
import { curveThrough } from './curve'
import { heading, type Frame } from './frame'

const LOBES = 8
const REACH = [0.6, 1] as const
export const BLOB_ASPECT = 0.66

/** A natural-looking oval that reaches at most about `radius` along its frame. */
export function blob(random: Random, frame: Frame, radius: number): Ring {
  const lobes = times(LOBES, (index) => {
    const [x, y] = heading((index * 360) / LOBES)
    const reach = radius * random.within(REACH)
    return frame(x * reach, y * reach * BLOB_ASPECT)
  })
  return curveThrough([...lobes, at(lobes, 0)], radius / 7).slice(1)
}
