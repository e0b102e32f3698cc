import { siteOf } from '@/lib/city/site'
import { modelOf } from '@/lib/city/testing/features'
import { Change } from '@/lib/protocol/plan'
import { Site } from '../site'
import { decodeSite, encodeSite } from '../site-file'

/** A site of 800 by 600 m, by way of its file. */
export const siteWith = (...features) =>
  new Site(decodeSite(encodeSite(siteOf(modelOf(...features)))))

const onMap = ([x, z]) => [x / 800 + 0.5, z / 600 + 0.5]

/** A change at a place, or along a line, in metres. */
export function changeAt(kind, place, fields = {}) {
  const [u, v] = onMap(place)
  const where = Array.isArray(place[0]) ? { line: place.map(onMap) } : { u, v }
  return Change.parse({ id: `${kind} ${place}`, kind, ...where, ...fields })
}
