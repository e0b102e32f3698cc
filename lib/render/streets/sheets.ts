import type { Polyline } from '@/lib/geometry/line'
import { at, runs, times } from '@/lib/geometry/lists'
import { hashPlace, mix } from '@/lib/geometry/numbers'
import { plus, type PlanePoint } from '@/lib/geometry/point'
import type { StreetArea, StreetWay } from '@/lib/protocol/street-map'
import type { Land } from '@/lib/render/terrain/land'
import { nodesOf } from './junctions'
import { LampFinder, type StreetLamp } from './lamps'
import { markingsOf, markingStrips } from './markings'
import { outlineOfArea, outlineOfWay, type StreetOutline } from './outlines'
import type { StreetMap } from './street-map'
import { RecentResults, TriangleList } from './triangle-list'

/** A `pool` is a place from under its lamp, in lamp heights, and the lamp's brightness. */
export const POOL_LAYOUT = { position: 2, pool: 4 }
/** How far a lamp's light reaches, in lamp heights. */
export const POOL_REACH = 2.6
/** A bridge that is lower than this is part of the ground. */
const RAISED_M = 0.5
/** The order in which markings cover each other. */
const MARKING_RANKS: Partial<Record<StreetWay['kind'], number>> = { crossing: 1, tram: 2, rail: 2 }

/** What is drawn into one level of the fields. */
export type Sheets = Record<'edges' | 'surfaces' | 'pools' | 'markings', TriangleList[]>

interface SheetLevel {
  texelM: number
  /** It has what lies on bridges, and not what lies on the ground. */
  isOnDecks: boolean
  /** It has junctions, markings and the light of lamps. */
  isDetailed: boolean
}

/** Turns the streets in a square into triangles. Only what is new since the last square takes time. */
export class SheetSource {
  private readonly lamps: LampFinder
  private readonly ways = new RecentResults((way: StreetWay) => this.drawWay(way))
  private readonly areas = new RecentResults((area: StreetArea) =>
    outlineOfArea(area, this.level.texelM),
  )

  constructor(
    private readonly map: StreetMap,
    private readonly land: Pick<Land, 'heightAt'>,
    private readonly level: SheetLevel,
  ) {
    this.lamps = new LampFinder(map)
  }

  within(corners: readonly PlanePoint[]): Sheets {
    const { map, level } = this
    const rank = ({ kind }: StreetWay): number => MARKING_RANKS[kind] ?? 0
    const near = level.isOnDecks
      ? map.deckIndex.near(corners).flatMap(({ line }) => map.wayIndex.near(line))
      : map.wayIndex.near(corners)
    // Sorted fully, so that the picture does not depend on where the square is.
    const ways = this.ways.of(
      near
        .filter((way) => !level.isOnDecks || way.heights)
        .sort((a, b) => rank(a) - rank(b) || hashPlace(at(a.line, 0)) - hashPlace(at(b.line, 0))),
    )
    const outlines = [...ways, ...this.areas.of(level.isOnDecks ? [] : map.areaIndex.near(corners))]
    const hasPools = level.isDetailed && ways.length > 0
    return {
      edges: outlines.map(({ edges }) => edges),
      surfaces: outlines.map(({ surfaces }) => surfaces),
      markings: ways.map(({ markings }) => markings),
      pools: hasPools ? [poolsOf(this.lamps.within(corners).filter(this.isLighting))] : [],
    }
  }

  /** Lamps on the ground light the ends of a deck too, but those on a deck light nothing below. */
  private readonly isLighting = ({ foot, deckY }: StreetLamp): boolean =>
    this.level.isOnDecks || (deckY ?? -Infinity) < this.land.heightAt(...foot) + 3

  private drawWay(way: StreetWay): StreetOutline & { markings: TriangleList } {
    const { texelM, isOnDecks, isDetailed } = this.level
    const lines = isOnDecks ? [way.line] : this.groundedStretches(way)
    const isWhole = lines[0]?.length === way.line.length
    const nodes = isDetailed && isWhole && way.traffic ? nodesOf(way, this.map) : []
    const marked = isWhole ? [way] : lines.map((line) => ({ ...way, line }))
    const markings = isDetailed ? marked.flatMap((each) => markingsOf(each, nodes, this.map)) : []
    const { edges, surfaces } = outlineOfWay(way, lines, nodes, this.level)
    return { edges, surfaces, markings: markingStrips(markings, texelM) }
  }

  private groundedStretches({ line, heights }: StreetWay): Polyline[] {
    if (!heights) return [line]
    const isLow = line.map(
      (point, index) => at(heights, index) < this.land.heightAt(...point) + RAISED_M,
    )
    return runs(times(line.length, Number), (a, b) => at(isLow, a) && at(isLow, b))
      .filter((run) => run.length > 1)
      .map((run) => run.map((index) => at(line, index)))
  }
}

function poolsOf(lamps: readonly StreetLamp[]): TriangleList {
  const pools = new TriangleList()
  const reach = POOL_REACH
  // prettier-ignore
  const square: PlanePoint[] = [[-reach, -reach], [reach, -reach], [reach, reach], [-reach, reach]]
  for (const { head, heightM: ownM } of lamps) {
    // A lantern throws its light wider than a mast does.
    const heightM = Math.max(ownM, 6.5)
    const brightness = mix(0.42, 0.52, hashPlace(head)) * Math.sqrt(ownM / heightM) * 0.9
    pools.fan(
      square.map(([x, z]) => [...plus(head, [x * heightM, z * heightM]), x, z, brightness, 0]),
    )
  }
  return pools
}
