import { clamp } from '@/lib/geometry/numbers'
import type { PlanePoint } from '@/lib/geometry/point'
import type { RoadKind, Way, WayKind } from './city-model'
import type { Shape } from './shapes'
import {
  isSet,
  isUnderground,
  lookUp,
  parseCount,
  parseLength,
  parseSpeed,
  type FeatureTags,
} from './tags'

const HIGHWAYS: Record<string, WayKind> = {
  motorway: 'motorway',
  trunk: 'motorway',
  primary: 'primary',
  secondary: 'secondary',
  tertiary: 'tertiary',
  residential: 'street',
  unclassified: 'street',
  living_street: 'street',
  road: 'street',
  busway: 'street',
  service: 'service',
  pedestrian: 'pedestrian',
  footway: 'path',
  path: 'path',
  cycleway: 'path',
  bridleway: 'path',
  steps: 'path',
  track: 'path',
}
const FOOTWAYS: Record<string, WayKind> = {
  sidewalk: 'sidewalk',
  crossing: 'crossing',
  traffic_island: 'crossing',
}
const RAILWAYS: Record<string, WayKind> = {
  rail: 'rail',
  light_rail: 'rail',
  narrow_gauge: 'rail',
  subway: 'rail',
  preserved: 'rail',
  tram: 'tram',
}
const CLOSED_RAILWAYS = ['disused', 'abandoned']

/** What a two-way road is taken to be when its tags do not say. */
const ROADS: Record<RoadKind, { lanes: number; laneWidth: number; speedKmh: number }> = {
  motorway: { lanes: 4, laneWidth: 3.6, speedKmh: 90 },
  primary: { lanes: 4, laneWidth: 3.3, speedKmh: 50 },
  secondary: { lanes: 3, laneWidth: 3.3, speedKmh: 50 },
  tertiary: { lanes: 2, laneWidth: 3.5, speedKmh: 40 },
  street: { lanes: 2, laneWidth: 2.9, speedKmh: 30 },
  service: { lanes: 1, laneWidth: 3.6, speedKmh: 20 },
}
const OTHER_WIDTHS: Record<Exclude<WayKind, RoadKind>, number> = {
  pedestrian: 6,
  path: 2.2,
  sidewalk: 2.5,
  crossing: 2.5,
  rail: 4,
  tram: 2.6,
}
const PAVEMENT_M = 2.5

/** Whether a value of `foot` or `access` lets the public walk. */
const ACCESS: Record<string, boolean> = {
  yes: true,
  designated: true,
  permissive: true,
  destination: true,
  no: false,
  private: false,
}
const TOWN_SPEED_KMH = 60

const UNPAVED_HIGHWAYS = ['path', 'track', 'bridleway']
const SURFACES: [NonNullable<Way['surface']>, RegExp][] = [
  ['cobbles', /^(sett|cobblestone|unhewn_cobblestone)/],
  ['paving', /^(paving_stones|bricks?|concrete:plates)/],
  ['asphalt', /^(asphalt|chipseal)/],
  ['gravel', /^(unpaved|compacted|(fine_)?gravel|pebblestone|ground|dirt|earth|sand)/],
]

export function wayKind(tags: FeatureTags): WayKind | undefined {
  const kind = lookUp(HIGHWAYS, tags.get('highway')?.replace(/_link$/, ''))
  if (kind === 'path') return lookUp(FOOTWAYS, tags.get('footway') ?? tags.get('cycleway')) ?? kind
  // The bridge of a closed railway still stands, and is often a landmark.
  const isOldBridge = isSet(tags, 'bridge') && CLOSED_RAILWAYS.includes(tags.get('railway') ?? '')
  return kind ?? (isOldBridge ? 'rail' : lookUp(RAILWAYS, tags.get('railway')))
}

export function isRoad(kind: WayKind): kind is RoadKind {
  return kind in ROADS
}

export function isWalkable({ kind, foot }: Pick<Way, 'kind' | 'foot'>): boolean {
  return foot ?? (kind !== 'motorway' && kind !== 'rail' && kind !== 'tram')
}

/** Whether one needs a way to get across it. One can walk under a viaduct. */
export function isBarrier(way: Way): boolean {
  return (way.kind === 'rail' || way.kind === 'motorway') && !way.isBridge && !isWalkable(way)
}

/** A way's width together with its pavements or shoulders. */
export function fullWidth({ kind, width }: Way): number {
  return isRoad(kind) && kind !== 'service' ? width + 2 * PAVEMENT_M : width
}

/** A point of a road where people cross on stripes. */
export function isZebra(tags: FeatureTags): boolean {
  return tags.get('highway') === 'crossing' && !isUnmarked(tags)
}

export function findWays(shapes: readonly Shape[]): Way[] {
  const zebras = new Set(
    shapes.flatMap(({ tags, points }) => (isZebra(tags) ? points.map(String) : [])),
  )
  const isOnZebra = (point: PlanePoint): boolean => zebras.size > 0 && zebras.has(String(point))
  return waysAmong(shapes.filter(({ tags }) => !isHidden(tags))).map((way) =>
    way.traffic && way.line.some(isOnZebra) ? { ...way, zebras: way.line.filter(isOnZebra) } : way,
  )
}

export function findTunnels(shapes: readonly Shape[]): Way[] {
  return waysAmong(shapes.filter(({ tags }) => isHidden(tags))).filter(isWalkable)
}

function waysAmong(shapes: readonly Shape[]): Way[] {
  return shapes.flatMap(({ tags, lines }) => {
    const kind = wayKind(tags)
    if (!kind || tags.get('area') === 'yes') return []
    const isBackwards = tags.get('oneway') === '-1'
    return lines.map((line) => ({
      ...describeWay(kind, tags),
      line: isBackwards ? line.toReversed() : line,
    }))
  })
}

function isHidden(tags: FeatureTags): boolean {
  const isTunnel = isSet(tags, 'tunnel') && tags.get('tunnel') !== 'building_passage'
  return isTunnel || isUnderground(tags) || isSet(tags, 'indoor')
}

function describeWay(kind: WayKind, tags: FeatureTags): Omit<Way, 'line'> {
  const traffic = isRoad(kind) ? describeTraffic(kind, tags) : undefined
  const usualWidth = isRoad(kind)
    ? ROADS[kind].laneWidth * (traffic?.lanes ?? 1)
    : OTHER_WIDTHS[kind]
  const isUsuallyLit = kind === 'pedestrian' || (isRoad(kind) && kind !== 'service')
  const foot = mayWalk(kind, tags)
  return {
    kind,
    width: clamp(parseLength(tags.get('width')) ?? usualWidth, 1, 60),
    isBridge: isSet(tags, 'bridge'),
    isLit: tags.has('lit') ? isSet(tags, 'lit') : isUsuallyLit,
    layer: Number.parseInt(tags.get('layer') ?? '') || undefined,
    foot: foot === isWalkable({ kind }) ? undefined : foot,
    surface: surfaceOf(tags),
    pavement: traffic && pavementWidth(tags),
    isUnmarked: isUnmarked(tags) || undefined,
    traffic,
  }
}

function surfaceOf(tags: FeatureTags): Way['surface'] {
  const usual = UNPAVED_HIGHWAYS.includes(tags.get('highway') ?? '') ? 'unpaved' : ''
  return SURFACES.find(([, values]) => values.test(tags.get('surface') ?? usual))?.[0]
}

function pavementWidth(tags: FeatureTags): number | undefined {
  if (['no', 'none'].includes(tags.get('sidewalk') ?? tags.get('sidewalk:both') ?? '')) return 0
  const width = parseLength(tags.get('sidewalk:width') ?? tags.get('sidewalk:both:width'))
  return width && clamp(width, 0, 15)
}

function isUnmarked(tags: FeatureTags): boolean {
  const markings = tags.get('crossing:markings') ?? tags.get('lane_markings')
  if (markings) return markings === 'no'
  return (
    ['unmarked', 'no', 'informal'].includes(tags.get('crossing') ?? '') ||
    tags.get('footway') === 'traffic_island' ||
    tags.get('highway') === 'living_street'
  )
}

/** `foot` overrules `access`, which overrules what is usual for the kind of way. */
function mayWalk(kind: WayKind, tags: FeatureTags): boolean {
  if (kind === 'rail' || kind === 'tram') return false
  const foot = lookUp(ACCESS, tags.get('foot'))
  if (foot !== undefined) return foot
  if (lookUp(ACCESS, tags.get('access')) === false || isSet(tags, 'motorroad')) return false
  if (kind !== 'motorway') return true
  // A trunk road is an expressway in one town and the high street in the next.
  const speedKmh = parseSpeed(tags.get('maxspeed')) ?? Infinity
  const isStreet = isSet(tags, 'sidewalk') && tags.get('sidewalk') !== 'none'
  return (tags.get('highway') ?? '').startsWith('trunk') && (isStreet || speedKmh <= TOWN_SPEED_KMH)
}

function describeTraffic(kind: RoadKind, tags: FeatureTags): Way['traffic'] {
  const usual = ROADS[kind]
  const isLink = tags.get('highway')?.endsWith('_link')
  const isOneWay = isSet(tags, 'oneway') || tags.get('highway') === 'motorway'
  const usualLanes = isLink ? 1 : Math.ceil(usual.lanes / (isOneWay ? 2 : 1))
  const usualSpeed = isLink ? Math.min(usual.speedKmh, 50) : usual.speedKmh
  return {
    lanes: clamp(parseCount(tags.get('lanes')) ?? usualLanes, 1, 12),
    speedKmh: clamp(parseSpeed(tags.get('maxspeed')) ?? usualSpeed, 5, 140),
    isOneWay: isOneWay || tags.get('junction') === 'roundabout',
  }
}
