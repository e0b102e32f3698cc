import { clamp } from '@/lib/geometry/numbers'
import type { PlanePoint } from '@/lib/geometry/point'
import { area, thickness, type Polygon } from '@/lib/geometry/polygon'
import { degrees, toRadians } from '@/lib/protocol/units'
import type { RoofShape, RoofStyle, Solid } from './city-model'
import { claddingsOf } from './finishes'
import { lookUp, parseBearing, parseCount, parseLength, type FeatureTags } from './tags'

const LEVEL_M = 3.2
/** Towers have taller storeys, and floors for machinery that nobody counts. */
const TOWER = { fromLevel: 8, extraM: 0.65 }
const CANOPY_HEIGHT_M = 4
const SLAB_M = 0.4
/** Anything taller is a slip of the keyboard. */
export const TALLEST_M = 1000

export const FLAT_ROOF: RoofStyle = { shape: 'flat', across: false }

const ROOF_SHAPES: Record<string, RoofShape> = {
  gabled: 'gabled',
  pitched: 'gabled',
  saltbox: 'gabled',
  gambrel: 'gambrel',
  round: 'round',
  hipped: 'hipped',
  'half-hipped': 'half-hipped',
  mansard: 'mansard',
  skillion: 'skillion',
  lean_to: 'skillion',
  pyramidal: 'pyramidal',
  cone: 'pyramidal',
  conical: 'pyramidal',
  dome: 'dome',
  onion: 'onion',
}

const LEVELS_BY_TYPE: [levels: number, types: string][] = [
  [1, 'garage garages shed hut kiosk cabin bungalow service toilets greenhouse pavilion boathouse'],
  [2, 'house detached semidetached_house terrace farm barn retail supermarket kindergarten'],
  [2.5, 'industrial warehouse hangar sports_hall chapel'],
  [4, 'apartments residential dormitory commercial university college public civic parking'],
  [5, 'office hotel hospital church mosque synagogue temple stadium'],
  [8, 'cathedral tower'],
]
const USUAL_LEVELS = Object.fromEntries(
  LEVELS_BY_TYPE.flatMap(([levels, types]) => types.split(' ').map((type) => [type, levels])),
)
const CANOPIES = ['roof', 'canopy', 'carport']

/** What a part takes from its building, unless its own tags say otherwise. */
interface Inherited {
  height?: number
  hasWindows?: boolean
}

export function isCanopy(tags: FeatureTags): boolean {
  return CANOPIES.includes(buildingType(tags))
}

export function statesHeight(tags: FeatureTags): boolean {
  return statedHeight(tags) !== undefined || statedWalls(tags) !== undefined
}

/** As in OpenStreetMap, `height` includes the roof and `building:levels` does not. */
export function toSolid(footprint: Polygon, tags: FeatureTags, whole: Inherited = {}): Solid {
  const roof = roofStyle(tags)
  const statedBase =
    parseLength(tags.get('min_height')) ?? levelsToMetres(tags.get('building:min_level')) ?? 0
  const base = statedBase < TALLEST_M ? statedBase : 0
  // A dome of no stated size sits on its building rather than in it.
  const walls = statedWalls(tags) ?? (buildingType(tags) === 'dome' ? whole.height : undefined)
  const height = statedHeight(tags) ?? (walls === undefined ? whole.height : undefined)

  const statedRise = statedRoofRise(tags)
  const wantedRise = roof.shape === 'flat' ? 0 : (statedRise ?? usualRise(roof.shape, footprint))
  const wantedTop = height ?? (walls ?? base + usualWalls(tags, footprint)) + wantedRise
  const top = wantedTop > base ? wantedTop : base + (isCanopy(tags) ? SLAB_M : LEVEL_M)
  const isRiseGuessed = statedRise === undefined && height !== undefined && base === 0
  const eaves = top - Math.min(wantedRise, (top - base) * (isRiseGuessed ? 0.5 : 1))

  return {
    footprint,
    base: isCanopy(tags) ? Math.max(0, eaves - SLAB_M) : base,
    eaves,
    top,
    roof: eaves < top ? roof : FLAT_ROOF,
    hasWindows: !isCanopy(tags) && hasWindows(tags, whole.hasWindows),
    claddings: claddingsOf(tags),
  }
}

function buildingType(tags: FeatureTags): string {
  return tags.get('building') ?? tags.get('building:part') ?? 'yes'
}

function plausible(height: number | undefined): number | undefined {
  return height !== undefined && height > 0 && height < TALLEST_M ? height : undefined
}

function statedHeight(tags: FeatureTags): number | undefined {
  return plausible(parseLength(tags.get('height') ?? tags.get('building:height')))
}

function statedWalls(tags: FeatureTags): number | undefined {
  return plausible(levelsToMetres(tags.get('building:levels')))
}

export function levelsToMetres(text: string | undefined): number | undefined {
  const levels = parseCount(text)
  return levels && levels * LEVEL_M + Math.max(0, levels - TOWER.fromLevel) * TOWER.extraM
}

function usualWalls(tags: FeatureTags, footprint: Polygon): number {
  if (isCanopy(tags))
    return tags.has('building:min_level') || tags.has('min_height') ? SLAB_M : CANOPY_HEIGHT_M
  const size = area(footprint)
  const bySize = size < 50 ? 1 : size < 250 ? 2 : 3
  return (lookUp(USUAL_LEVELS, buildingType(tags)) ?? bySize) * LEVEL_M
}

function statedRoofRise(tags: FeatureTags): number | undefined {
  const levels = parseCount(tags.get('roof:levels'))
  return plausible(parseLength(tags.get('roof:height'))) ?? plausible(levels && levels * LEVEL_M)
}

function usualRise(shape: RoofShape, footprint: Polygon): number {
  // The thickness of a square or a circle is half of its width.
  const reach = thickness(footprint)
  if (shape === 'dome' || shape === 'pyramidal') return reach
  if (shape === 'onion') return reach * 2.2
  return clamp(reach * (shape === 'skillion' ? 0.3 : 0.6), 0.5, 7)
}

function roofStyle(tags: FeatureTags): RoofStyle {
  const named = tags.get('roof:shape') ?? tags.get('building:part')
  const bearing = parseBearing(tags.get('roof:direction'))
  return {
    shape: lookUp(ROOF_SHAPES, named) ?? 'flat',
    across: tags.get('roof:orientation') === 'across',
    downhill: bearing === undefined ? undefined : toHeading(bearing),
  }
}

function toHeading(bearing: number): PlanePoint {
  const angle = toRadians(degrees(bearing))
  return [Math.sin(angle), -Math.cos(angle)]
}

/** Structures with no windows, or with none that come in rows. */
const WINDOWLESS = new Set(
  [
    'garage garages shed barn hangar container service bunker ruins',
    'silo storage_tank gasometer digester chimney cooling_tower crane',
    'water_tower transformer_tower bell_tower watchtower lighthouse windmill mast antenna',
    'cathedral church chapel mosque minaret synagogue temple shrine',
    'stadium grandstand ship bridge column wall steps monument obelisk triumphal_arch',
  ].flatMap((types) => types.split(' ')),
)
const TYPE_KEYS = ['building', 'building:part', 'man_made', 'historic']

/** `usually` holds where the tags do not say. For a part, that is what its building has. */
export function hasWindows(tags: FeatureTags, usually = true): boolean {
  const stated = tags.get('window') ?? tags.get('windows')
  if (stated !== undefined) return stated !== 'no'
  // `building=tower` alone does not count, because people also use it for skyscrapers.
  const isTower = tags.get('man_made') === 'tower' || tags.get('historic') === 'tower'
  return usually && !isTower && !TYPE_KEYS.some((key) => WINDOWLESS.has(tags.get(key) ?? ''))
}
