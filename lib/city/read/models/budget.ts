import { counted } from '@/lib/city/wording'
import { UserError } from '@/lib/protocol/problem'

/** As many as an import holds within its memory, and a good graphics card draws on a dome. */
const MOST_TRIANGLES = 2_000_000

export function checkTriangles(count: number, path: string, remedy: string): void {
  if (count <= MOST_TRIANGLES) return
  throw new UserError(`${path} has over ${counted(MOST_TRIANGLES, 'triangle')}. ${remedy}`)
}
