import { clamp, mix, smoothstep } from '@/lib/geometry/numbers'
import {
  BUILDING_KINDS,
  BUILDING_MATERIALS,
  unpackFinish,
  type BuildingKind,
  type BuildingMaterial,
} from '@/lib/protocol/finish'

type Shade = [red: number, green: number, blue: number]

interface FacadeStyle {
  /** From the middle of one window to the next: the least and the most. */
  bayM: [number, number]
  storeyM: number
  /** A window's share of its bay's width and of its storey's height. */
  pane: [number, number]
  /** One is drawn by lot where the data names none. */
  materials: (keyof typeof COLORS)[]
}

// prettier-ignore
const STYLES: Record<Exclude<BuildingKind, 'unknown'>, FacadeStyle> = {
  house: { bayM: [2.7, 3.4], storeyM: 3, pane: [0.38, 0.46], materials: ['plaster', 'plaster', 'wood', 'brick'] },
  flats: { bayM: [2.6, 3.4], storeyM: 3.2, pane: [0.44, 0.52], materials: ['plaster', 'plaster', 'brick'] },
  mixed: { bayM: [2.8, 3.6], storeyM: 3.5, pane: [0.44, 0.52], materials: ['plaster', 'plaster', 'brick', 'stone'] },
  office: { bayM: [2.6, 3.8], storeyM: 3.7, pane: [0.68, 0.56], materials: ['concrete', 'stone', 'stone', 'glass'] },
  shop: { bayM: [3.6, 4.6], storeyM: 4, pane: [0.62, 0.44], materials: ['plaster', 'concrete', 'brick'] },
  industry: { bayM: [5, 6.5], storeyM: 6, pane: [0.7, 0.24], materials: ['metal', 'metal', 'brick', 'concrete'] },
  church: { bayM: [4.6, 5.6], storeyM: 12, pane: [0.3, 0.58], materials: ['stone', 'stone', 'brick'] },
  civic: { bayM: [3.2, 4], storeyM: 4.2, pane: [0.46, 0.6], materials: ['stone', 'stone', 'brick'] },
  parking: { bayM: [5.5, 7], storeyM: 3, pane: [0.9, 0.44], materials: ['concrete'] },
  shed: { bayM: [3, 3.6], storeyM: 3, pane: [0.24, 0.24], materials: ['wood', 'metal'] },
}
const CURTAIN_WALL: FacadeStyle['pane'] = [0.92, 0.8]

/** The usual colours of each material. */
const COLORS: Record<Exclude<BuildingMaterial, 'unknown'>, number[]> = {
  plaster: [0xd8d0c0, 0xdcc79a, 0xd6b49a, 0xc4cac6, 0xd9d6cf, 0xcfb884, 0xb9c2cb],
  brick: [0xa8664c, 0x96604e, 0xb98560, 0xc2a578],
  stone: [0xc9bfa9, 0xb8b4ab, 0xd2c8b6],
  concrete: [0xb5b6b3, 0xc4c2ba, 0xa4a8ab],
  wood: [0x9c4a3a, 0xd3b872, 0xd7d6cd, 0x8b9ea6],
  metal: [0xa6aeb4, 0x8c9aa6, 0xb9bbb6],
  glass: [0x8aa3b6, 0x8aa8ac, 0x74889c],
  tiles: [0xb4694a, 0xa55f48, 0xbd7b58],
  slate: [0x666f7b, 0x757a80],
  copper: [0x6faa96],
  felt: [0x6d6e70, 0x818180],
  plants: [0x5d7f48],
  thatch: [0x9d8a62],
}
/** How much of a colour shows over the pale model's own, when it is stated or only usual. */
const STRENGTH = { stated: 0.72, material: 0.7, guessed: 0.55 }
/** A dome is washed out by white, and black hides a building's shape. */
const LIGHTNESS = { least: 0.3, most: 0.84 }

const CLAY: Shade = [0.76, 0.54, 0.44]
const SLATE: Shade = [0.52, 0.58, 0.64]

/** How a surface is drawn. */
export interface Coating {
  color: Shade
  /** The numbers of its kind and its material, as `kind + 16 × material`. */
  style: number
}

export interface Facade extends Coating, Pick<FacadeStyle, 'storeyM' | 'pane'> {
  kind: BuildingKind
  bayM: number
}

/** One of many unrelated numbers from 0 to 1 that a building's seed gives. */
const lot = (seed: number, which: number): number => (seed * which) % 1
const drawn = <Item>(items: Item[], share: number): Item =>
  items[Math.floor(share * items.length)] as Item

/** `heightM` stands in for a kind that the data does not give. */
export function facadeOf(finish: number, seed: number, heightM: number): Facade {
  const stated = unpackFinish(finish)
  const kind = stated.kind === 'unknown' ? kindByHeight(heightM, seed) : stated.kind
  const { bayM, storeyM, pane, materials } = STYLES[kind]
  // Nobody builds a tower of boards or plaster.
  const usual = heightM > 45 && kind !== 'church' ? STYLES.office.materials : materials
  const material = stated.material === 'unknown' ? drawn(usual, lot(seed, 97)) : stated.material
  const strength = stated.material !== 'unknown' ? STRENGTH.material : finish ? STRENGTH.guessed : 0
  const [width, height] = material === 'glass' && finish ? CURTAIN_WALL : pane
  return {
    kind,
    color:
      stated.color === undefined
        ? tinted(plaster(seed), drawn(COLORS[material], lot(seed, 59)), strength)
        : tinted(plaster(seed), stated.color, STRENGTH.stated),
    style: styleOf(kind, material),
    bayM: mix(...bayM, lot(seed, 13)),
    storeyM,
    pane: [Math.min(width * mix(0.85, 1.15, lot(seed, 53)), 0.94), height],
  }
}

function kindByHeight(heightM: number, seed: number): keyof typeof STYLES {
  if (heightM < 8) return 'house'
  if (lot(seed, 23) < smoothstep(24, 60, heightM)) return 'office'
  return lot(seed, 31) < smoothstep(6, 24, heightM) * 0.7 ? 'mixed' : 'flats'
}

/** `heightM` is that of the eaves, and 0 on what has no windows. */
export function roofingOf(finish: number, seed: number, heightM: number, slopes: boolean): Coating {
  const { kind, material, color } = unpackFinish(finish)
  const dimming = heightM > 0 ? 0.88 : 0.66
  const bare = plaster(seed).map((part) => part * dimming) as Shade
  // What slopes on a tower is glass.
  const pitched = slopes ? 1 - smoothstep(45, 60, heightM) : 0
  const isSlate = lot(seed, 17) >= 0.6
  const usual = pitched > 0.5 ? (isSlate ? 'slate' : 'tiles') : 'felt'
  const style = styleOf(kind, material === 'unknown' ? usual : material)
  if (color !== undefined) return { style, color: tinted(bare, color, STRENGTH.stated) }
  if (material !== 'unknown')
    return { style, color: tinted(bare, drawn(COLORS[material], lot(seed, 59)), STRENGTH.material) }
  // A hint of clay or slate tells the houses of an old town apart.
  const tiles = (isSlate ? SLATE : CLAY).map((part) => (part * dimming) / 0.88) as Shade
  return { style, color: blend(bare, tiles, pitched * (0.35 + 0.5 * lot(seed, 43))) }
}

const styleOf = (kind: BuildingKind, material: BuildingMaterial): number =>
  BUILDING_KINDS.indexOf(kind) + 16 * BUILDING_MATERIALS.indexOf(material)

/** A little warmer or cooler and lighter or darker for each building. */
function plaster(seed: number): Shade {
  const lightness = 0.9 + 0.1 * lot(seed, 37)
  return [
    mix(0.8, 0.88, seed) * lightness,
    mix(0.82, 0.84, seed) * lightness,
    mix(0.83, 0.77, seed) * lightness,
  ]
}

function tinted(base: Shade, rgb: number, strength: number): Shade {
  const color = blend(
    base,
    [(rgb >> 16) / 255, ((rgb >> 8) & 255) / 255, (rgb & 255) / 255],
    strength,
  )
  const lightness = (color[0] + color[1] + color[2]) / 3
  const scale = clamp(lightness, LIGHTNESS.least, LIGHTNESS.most) / lightness
  return [color[0] * scale, color[1] * scale, color[2] * scale]
}

function blend(from: Shade, to: Shade, share: number): Shade {
  return [mix(from[0], to[0], share), mix(from[1], to[1], share), mix(from[2], to[2], share)]
}
