import { Triangle, Vector3, type BufferGeometry } from 'three'
import { boxAround, BoxIndex } from '@/lib/geometry/box'
import { addTo } from '@/lib/geometry/lists'
import { direction, dot, type PlanePoint } from '@/lib/geometry/point'
import { BUILDING } from '@/lib/render/city/geometry'
import type { Land } from '@/lib/render/terrain/land'

/** How the city's mesh marks a bridge. */
const [BRIDGE_NUMBER, BRIDGE_EAVES] = [0.5, 0]
/** A reported position is seldom exactly on the deck. */
const BESIDE_DECK_M = 1.5
/** Under a deck that is any lower, nothing can pass. */
const HEADROOM_M = 3
/** The cosine of the widest angle between a bridge and what drives on it. */
const ALONG = Math.cos(Math.PI / 5)

interface DeckPiece {
  /** Laid flat at y = 0. */
  plan: Triangle
  heights: Vector3
  /** Those of its edges that no other piece has, which run along the bridge. */
  sides: PlanePoint[]
}

const inPlan = ({ x, z }: Vector3): PlanePoint => [x, z]
const [spot, nearest, shares] = [new Vector3(), new Vector3(), new Vector3()]

/** What vehicles drive on: the ground, and the decks of bridges. */
export class RoadSurface {
  private readonly decks: BoxIndex<DeckPiece>

  constructor(
    roofs: BufferGeometry,
    private readonly land: Land,
  ) {
    this.decks = new BoxIndex(deckPieces(roofs), ({ plan: { a, b, c } }) =>
      boxAround([a, b, c].map(inPlan), BESIDE_DECK_M),
    )
  }

  /** `ahead` tells a vehicle on a bridge from one on the road below. */
  heightAt([x, z]: PlanePoint, ahead: PlanePoint): number {
    const groundY = this.land.heightAt(x, z)
    let [roadY, awayM] = [groundY, BESIDE_DECK_M]
    for (const { plan, heights, sides } of this.decks.near([[x, z]])) {
      const besideM = plan.closestPointToPoint(spot.set(x, 0, z), nearest).distanceTo(spot)
      if (besideM > awayM) continue
      const deckY = plan.getBarycoord(nearest, shares)?.dot(heights) ?? groundY
      // A flat city has bridges only over water.
      const hasNoWayUnder = this.land.isFlat || deckY < groundY + HEADROOM_M
      if (!hasNoWayUnder && !sides.some((side) => Math.abs(dot(side, ahead)) > ALONG)) continue
      roadY = Math.max(deckY, groundY)
      awayM = besideM
    }
    return roadY
  }
}

function deckPieces(roofs: BufferGeometry): DeckPiece[] {
  const marks = roofs.getAttribute(BUILDING)
  const pieces: DeckPiece[] = []
  const edges = new Map<string, { piece: DeckPiece; side: PlanePoint }[]>()
  const { index } = roofs
  for (let first = 0; index && first < index.count; first += 3) {
    const corner = index.getX(first)
    if (marks.getX(corner) !== BRIDGE_NUMBER || marks.getY(corner) !== BRIDGE_EAVES) continue
    const corners = [corner, index.getX(first + 1), index.getX(first + 2)] as const
    const triangle = new Triangle().setFromAttributeAndIndices(
      roofs.getAttribute('position'),
      ...corners,
    )
    const { a, b, c } = triangle
    const piece: DeckPiece = { plan: triangle, heights: new Vector3(a.y, b.y, c.y), sides: [] }
    a.y = b.y = c.y = 0
    pieces.push(piece)
    for (const [from, to] of [
      [a, b],
      [b, c],
      [c, a],
    ] as const) {
      const ends = [inPlan(from), inPlan(to)] as const
      addTo(edges, ends.map(String).sort().join(' '), { piece, side: direction(...ends) })
    }
  }
  for (const [only, other] of edges.values()) if (!other) only?.piece.sides.push(only.side)
  return pieces
}
