// Which of the guests' pieces are built.
import { boxAround, boxesMeet, type BoundingBox } from '@/lib/geometry/box'
import { clustersOf } from '@/lib/plan/clusters'
import { middleOf } from '@/lib/plan/drawing'
import { footprintOf } from '@/lib/plan/footprints'
import type { Site } from '@/lib/plan/site'
import { changesClash } from '@/lib/plan/siting'
import type { Change } from '@/lib/protocol/plan'

/** Pieces so large that all overlap would otherwise have every cluster of a crowd tried. */
const MOST_PASSED_OVER = 100

/** One guest's answer. */
export interface Wish {
  user: string
  piece: string
  change: Change
}

/** Wishes that count as one, at the place of `wish`. */
export interface SharedWish {
  wish: Wish
  users: string[]
}

/** Most support first. Of equal ones, that which has the earliest of the wishes goes first. */
export function* sharedWishes(wishes: readonly Wish[], site: Site): Generator<SharedWish, void> {
  const order = new Map(wishes.map(({ user }, at) => [user, at]))
  const firstOf = ({ users: [user = ''] }: SharedWish): number => order.get(user) ?? 0
  const queues = [...new Set(wishes.map(({ piece }) => piece))].map((piece) => {
    const rest = clustered(
      wishes.filter((wish) => wish.piece === piece),
      site,
    )
    return { next: rest.next().value, rest }
  })
  for (;;) {
    const [best] = queues
      .flatMap((queue) => (queue.next ? [{ queue, shared: queue.next }] : []))
      .sort(
        ({ shared: a }, { shared: b }) =>
          b.users.length - a.users.length || firstOf(a) - firstOf(b),
      )
    if (!best) return
    yield best.shared
    best.queue.next = best.queue.rest.next().value
  }
}

function* clustered(wishes: readonly Wish[], site: Site): Generator<SharedWish, void> {
  for (const { members, middle } of clustersOf(
    wishes.map(({ change }) => middleOf(change, site)),
  )) {
    const wish = wishes[middle]
    if (wish) yield { wish, users: members.flatMap((at) => wishes[at]?.user ?? []) }
  }
}

/** The first few, each of which leaves room for those before it. */
export function selected(ranking: Iterable<SharedWish>, most: number, site: Site): SharedWish[] {
  const chosen: (SharedWish & { box: BoundingBox })[] = []
  let passedOver = 0
  for (const shared of most > 0 ? ranking : []) {
    const { change } = shared.wish
    const box = boxAround(footprintOf(change, site))
    const clashes = chosen.some(
      (other) => boxesMeet(other.box, box) && changesClash(other.wish.change, change, site),
    )
    if (clashes) passedOver++
    else chosen.push({ ...shared, box })
    if (chosen.length === most || passedOver === MOST_PASSED_OVER) break
  }
  return chosen
}
