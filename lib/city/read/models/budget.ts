import { counted } from '@/lib/city/wording'
import { UserError } from '@/lib/protocol/problem'

/** More would run out of memory, and take a minute to find that out. */
const MOST_TRIANGLES = 1_500_000

export function checkTriangles(count: number, path: string, remedy: string): void {
  if (count <= MOST_TRIANGLES) return
  throw new UserError(`${path} has over ${counted(MOST_TRIANGLES, 'triangle')}. ${remedy}`)
}
