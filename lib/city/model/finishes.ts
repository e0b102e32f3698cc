import { createCanvas } from '@napi-rs/canvas'
import { mix } from '@/lib/geometry/numbers'
import type { BuildingKind, BuildingMaterial, Cladding } from '@/lib/protocol/finish'
import type { Claddings } from './city-model'
import { isSet, lookUp, type FeatureTags } from './tags'

/** Turns lists of words into a table of what each word means. */
function byWord<Meaning extends string>(
  lists: Partial<Record<Meaning, string>>,
): Record<string, Meaning> {
  const entries = Object.entries(lists) as [Meaning, string][]
  return Object.fromEntries(
    entries.flatMap(([meaning, words]) => words.split(/\s+/).map((word) => [word, meaning])),
  )
}

const KINDS = byWord<BuildingKind>({
  house: `house detached semidetached_house semi terrace bungalow farm villa cabin duplex townhouse
    houseboat static_caravan`,
  flats: 'apartments residential flats dormitory hostel',
  mixed: 'mixed mixed_use hotel commercial',
  office: 'office skyscraper hospital bank',
  shop: 'retail shop supermarket kiosk mall department_store restaurant marketplace',
  industry: `industrial warehouse factory manufacture works hangar silo storage_tank depot service
    sports_hall chimney data_center`,
  church: 'church cathedral chapel mosque synagogue temple shrine religious place_of_worship',
  civic: `civic public government townhall courthouse school university college kindergarten library
    museum theatre train_station castle palace police fire_station arts_centre`,
  parking: 'parking',
  shed: 'shed hut garage garages barn stable cowshed farm_auxiliary boathouse',
})
/** Amenities that take only the ground floor, as a shop does. */
const STREET_AMENITIES = [
  'restaurant',
  'cafe',
  'bar',
  'pub',
  'fast_food',
  'pharmacy',
  'bank',
  'cinema',
]
/** A shop with more walls than this has flats or offices over it. */
const SHOP_M = 9

/** What a building is for, as far as that shows. `heightM` is that of its walls. */
export function kindOf(tags: FeatureTags, heightM: number): BuildingKind | undefined {
  const typed = firstOf(tags, ['building', 'building:part', 'building:use'], (word) =>
    lookUp(KINDS, word),
  )
  const hasShop =
    isSet(tags, 'shop') ||
    isSet(tags, 'shopfront') ||
    STREET_AMENITIES.includes(tags.get('amenity') ?? '')
  const byUse = hasShop
    ? 'shop'
    : (firstOf(tags, ['amenity', 'tourism', 'man_made'], (word) => lookUp(KINDS, word)) ??
      (isSet(tags, 'office') ? 'office' : undefined))
  if (hasShop && (typed === 'house' || typed === 'flats')) return 'mixed'
  const kind = typed ?? byUse
  return kind === 'shop' && heightM > SHOP_M ? 'mixed' : kind
}

const MATERIALS = byWord<BuildingMaterial>({
  plaster: 'plaster plastered render rendered stucco paint painted mud adobe clay loam',
  brick: 'brick bricks brickwork clinker',
  stone: 'stone sandstone limestone granite marble masonry travertine terracotta',
  concrete: 'concrete cement panel panels',
  wood: 'wood wooden timber log logs vinyl siding',
  metal: 'metal steel aluminium aluminum tin zinc iron lead sheet',
  glass: 'glass mirror',
  tiles: 'tile tiles',
  slate: 'slate slates eternit asbestos shingle shingles',
  copper: 'copper',
  felt: 'felt tar asphalt bitumen gravel membrane',
  plants: 'grass plants green sedum',
  thatch: 'thatch thatched reed straw',
})

/** What people mean by a plain word on a building. CSS's own red or green is far louder. */
const PLAIN_COLORS: Record<string, number> = {
  red: 0xa8483a,
  brown: 0x7d5a44,
  green: 0x5a8562,
  blue: 0x5578a8,
  yellow: 0xe3c865,
  orange: 0xd9884a,
  pink: 0xe0aaa5,
  purple: 0x7d5a8a,
  grey: 0x909090,
  gray: 0x909090,
  beige: 0xdccbaa,
  cream: 0xeee2c0,
  sand: 0xd6c29a,
  sandstone: 0xd2b98c,
  ochre: 0xcc9a45,
  buff: 0xdcc08a,
  brick: 0xa8583f,
  terracotta: 0xb8623f,
  rust: 0x9c5430,
  bronze: 0x6e5638,
  anthracite: 0x3c4044,
  charcoal: 0x3c4044,
  offwhite: 0xf0ede4,
}
const SHADE = /^(light|pale|dark|deep)(.+)$/

const WALL_KEYS = ['building:', 'building:facade:', 'facade:', 'facade_', '']
const ROOF_KEYS = ['roof:', 'building:roof:', 'roof_']

/** What the tags say of the walls and the roof, if anything. */
export function claddingsOf(tags: FeatureTags): Claddings | undefined {
  const [walls, roofs] = [claddingOf(tags, WALL_KEYS), claddingOf(tags, ROOF_KEYS)]
  return walls || roofs ? { walls, roofs } : undefined
}

function claddingOf(tags: FeatureTags, prefixes: string[]): Cladding | undefined {
  const keys = (...names: string[]): string[] =>
    prefixes.flatMap((prefix) => names.map((name) => prefix + name))
  const color = firstOf(tags, keys('colour', 'color'), parseColor)
  const material = firstOf(tags, keys('material', 'cladding'), parseMaterial)
  if (color === undefined && !material) return undefined
  return { ...(color !== undefined && { color }), ...(material && { material }) }
}

/** The first of some tags that makes sense. Of a list, the first value is the main one. */
function firstOf<Value>(
  tags: FeatureTags,
  keys: string[],
  parse: (text: string) => Value | undefined,
): Value | undefined {
  for (const key of keys) {
    for (const text of tags.get(key)?.split(/[;/]|,(?![^(]*\))| and /) ?? []) {
      const value = parse(text.trim())
      if (value !== undefined) return value
    }
  }
  return undefined
}

/** From "brick", "roof_tiles" or "reinforced concrete". */
function parseMaterial(text: string): BuildingMaterial | undefined {
  return text
    .split(/[^a-z]+/)
    .map((word) => lookUp(MATERIALS, word))
    .find(Boolean)
}

/** 0xRRGGBB, from "#c96", "CC9966", "tan", "light_brown" or "red-brown". */
function parseColor(text: string): number | undefined {
  const [, digits] = /^#*\s*([\da-f]{6}|[\da-f]{3})(?:[\da-f]{2})?$/.exec(text) ?? []
  if (digits) return parseInt(digits.length === 3 ? digits.replace(/./g, '$&$&') : digits, 16)

  const name = text.startsWith('rgb') ? text : text.replace(/[\s_-]/g, '')
  const [, shade, hue = name] = SHADE.exec(name) ?? []
  const plain = lookUp(PLAIN_COLORS, hue)
  const whole = plain === undefined ? cssColor(name) : undefined
  if (whole !== undefined) return whole
  const base = plain ?? cssColor(hue)
  if (base !== undefined)
    return shade ? blended(base, /light|pale/.test(shade) ? 0xffffff : 0, 0.42) : base

  const words = text.split(/[\s_-]+/)
  const [first, second = first] =
    words.length > 1 ? words.flatMap((word) => parseColor(word) ?? []) : []
  return first === undefined ? undefined : blended(first, second ?? first, 0.5)
}

function blended(from: number, to: number, share: number): number {
  return [16, 8, 0].reduce(
    (rgb, at) => rgb | (Math.round(mix((from >> at) & 255, (to >> at) & 255, share)) << at),
    0,
  )
}

const cssColors = new Map<string, number | undefined>()

/** A canvas knows CSS's names, and ignores a style that is no colour. */
function cssColor(name: string): number | undefined {
  if (!cssColors.has(name)) {
    const context = createCanvas(1, 1).getContext('2d')
    for (const style of ['transparent', name]) context.fillStyle = style
    context.fillRect(0, 0, 1, 1)
    const [red = 0, green = 0, blue = 0, alpha] = context.getImageData(0, 0, 1, 1).data
    cssColors.set(name, alpha ? (red << 16) | (green << 8) | blue : undefined)
  }
  return cssColors.get(name)
}
