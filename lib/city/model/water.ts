import type { MapElevation } from '@/lib/city/terrain/posts'
import { stretches, subdivide, type Polyline } from '@/lib/geometry/line'
import { clamp } from '@/lib/geometry/numbers'
import { coverTest, ribbon, type Polygon } from '@/lib/geometry/polygon'
import type { Water } from './city-model'
import type { MapFrame } from './map-frame'
import { seaWithin } from './sea'
import { surfacesOf, type Shape } from './shapes'
import { isSet, isUnderground, lookUp, parseLength, type FeatureTags } from './tags'

/** How wide a waterway is drawn where it has a centreline but no banks. */
const CHANNEL_WIDTHS: Record<string, number> = {
  river: 24,
  canal: 12,
  stream: 3,
  ditch: 1.5,
  drain: 1.5,
}
const EDGE_SHARE = 0.003
const RUNNING_WATER = ['river', 'canal', 'stream', 'ditch', 'drain', 'rapids', 'lock']

export function isWater(tags: FeatureTags): boolean {
  return isWaterBody(tags) || isCoastline(tags) || channelWidth(tags) !== undefined
}

export function findWater(
  shapes: readonly Shape[],
  frame: MapFrame,
  elevation?: MapElevation,
): { waters: Water[]; waterways: Polyline[]; warnings: string[] } {
  const open = shapes.filter(({ tags }) => !isSet(tags, 'tunnel') && !isUnderground(tags))
  const coastlines = open
    .filter(({ tags }) => isCoastline(tags))
    .flatMap(({ lines, polygons }) => [
      ...lines,
      ...polygons.map(([island]) => [...island, ...island.slice(0, 1)].reverse()),
    ])
  const sea = seaWithin(frame, coastlines, elevation)
  const bodies: Water[] = [
    ...sea.polygons.map((polygon) => ({
      polygon,
      isStill: true,
      body: 'sea' as const,
    })),
    ...open
      .filter(({ tags }) => isWaterBody(tags))
      .flatMap((shape) =>
        surfacesOf(shape).map((polygon) => ({
          polygon,
          isStill: isStill(shape.tags),
          body: bodyOf(shape.tags),
        })),
      ),
  ].map((water) => ({ ...water, polygon: runOffMap(water.polygon, frame) }))

  const centrelines = open.flatMap(({ tags, lines }) => {
    const width = channelWidth(tags)
    return width === undefined ? [] : lines.map((line) => ({ line, width }))
  })
  // Islands count as within the banks, because a centreline may be drawn straight across them.
  const hasBanks = coverTest(bodies.map(({ polygon: [outline] }) => [outline]))
  const channels = centrelines.flatMap(({ line, width }) => {
    const points = subdivide(line, Math.max(width, 8))
    // One point more at each end carries the channel into the water that it meets.
    const bare = stretches(points, (point) => !hasBanks(point), 1)
    return bare.map((stretch) => ribbon(stretch, width))
  })

  return {
    waters: [
      ...bodies,
      ...channels.map((polygon): Water => ({ polygon, isStill: false, body: 'river' })),
    ],
    waterways: centrelines.map(({ line }) => line),
    warnings: sea.warnings,
  }
}

/** Water that was clipped just short of the map's edge would otherwise get a shore along it. */
function runOffMap([outline, ...islands]: Polygon, { widthM, heightM }: MapFrame): Polygon {
  const margin = widthM * EDGE_SHARE
  const push = (value: number, edge: number): number =>
    Math.abs(value) > edge - margin ? Math.sign(value) * (edge + margin) : value
  return [outline.map(([x, z]) => [push(x, widthM / 2), push(z, heightM / 2)]), ...islands]
}

function isWaterBody(tags: FeatureTags): boolean {
  return (
    ['water', 'bay'].includes(tags.get('natural') ?? '') ||
    ['riverbank', 'dock'].includes(tags.get('waterway') ?? '') ||
    ['reservoir', 'basin'].includes(tags.get('landuse') ?? '')
  )
}

function isCoastline(tags: FeatureTags): boolean {
  return tags.get('natural') === 'coastline'
}

/** Plain `natural=water` may well be a river, so only water that says otherwise is still. */
function isStill(tags: FeatureTags): boolean {
  const kind = tags.get('water')
  if (kind) return !RUNNING_WATER.includes(kind)
  return tags.get('natural') !== 'water' && tags.get('waterway') !== 'riverbank'
}

function bodyOf(tags: FeatureTags): Water['body'] {
  const kind = tags.get('water') ?? tags.get('waterway') ?? ''
  if (kind === 'sea' || kind === 'ocean') return 'sea'
  return kind === 'riverbank' || RUNNING_WATER.includes(kind) ? 'river' : undefined
}

function channelWidth(tags: FeatureTags): number | undefined {
  const usual = lookUp(CHANNEL_WIDTHS, tags.get('waterway'))
  return usual && clamp(parseLength(tags.get('width')) ?? usual, 1, 500)
}
