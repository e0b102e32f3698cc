// What a wall or a roof is like. The order of these lists is stored in cities, so only add to them.

/** `mixed` is flats or offices over shops. */
export const BUILDING_KINDS = [
  'unknown',
  'house',
  'flats',
  'mixed',
  'office',
  'shop',
  'industry',
  'church',
  'civic',
  'parking',
  'shed',
] as const
export type BuildingKind = (typeof BUILDING_KINDS)[number]

export const BUILDING_MATERIALS = [
  'unknown',
  'plaster',
  'brick',
  'stone',
  'concrete',
  'wood',
  'metal',
  'glass',
  'tiles',
  'slate',
  'copper',
  'felt',
  'plants',
  'thatch',
] as const
export type BuildingMaterial = (typeof BUILDING_MATERIALS)[number]

/** What the data says of one surface. */
export interface Cladding {
  material?: BuildingMaterial
  /** As 0xRRGGBB. */
  color?: number
}

export interface Finish extends Cladding {
  kind?: BuildingKind
}

const HAS_COLOR = 1 << 8
const CHANNEL_SHIFTS = [0, 1, 2]

/**
 * In 24 bits, which a 32-bit float holds exactly. From the lowest: 4 for the kind, 4 for the
 * material, 1 that says there is a colour, and 5 each for blue, green and red. 0 says nothing.
 */
export function packFinish({ kind = 'unknown', material = 'unknown', color }: Finish): number {
  const style = BUILDING_KINDS.indexOf(kind) | (BUILDING_MATERIALS.indexOf(material) << 4)
  if (color === undefined) return style
  return CHANNEL_SHIFTS.reduce(
    (packed, at) => packed | (Math.round((((color >> (8 * at)) & 255) * 31) / 255) << (9 + 5 * at)),
    style | HAS_COLOR,
  )
}

/** A kind or a material that a later release has added comes back as unknown. */
export function unpackFinish(packed: number): Finish & Required<Omit<Finish, 'color'>> {
  const color = CHANNEL_SHIFTS.reduce(
    (rgb, at) => rgb | (Math.round((((packed >> (9 + 5 * at)) & 31) * 255) / 31) << (8 * at)),
    0,
  )
  return {
    kind: BUILDING_KINDS[packed & 15] ?? 'unknown',
    material: BUILDING_MATERIALS[(packed >> 4) & 15] ?? 'unknown',
    color: packed & HAS_COLOR ? color : undefined,
  }
}
