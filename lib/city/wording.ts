import type { BoundingBox } from '@/lib/geometry/box'
import type { PlanePoint } from '@/lib/geometry/point'

const MB = 2 ** 20

/** "1 building", "1,279 buildings". */
export function counted(count: number, noun: string): string {
  return `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`
}

/** "200 MB". */
export function megabytes(bytes: number): string {
  return `${Math.ceil(bytes / MB).toLocaleString('en')} MB`
}

/** "41.8802° N, 87.6226° W", which any web map finds. */
export function describePosition([longitude, latitude]: PlanePoint): string {
  const angle = (value: number, sides: string): string =>
    `${Math.abs(value).toFixed(4)}° ${sides.charAt(value < 0 ? 1 : 0)}`
  return `${angle(latitude, 'NS')}, ${angle(longitude, 'EW')}`
}

/** "from … to …", by the south-west and north-east corners. */
export function describeBox({ minX, minZ, maxX, maxZ }: BoundingBox): string {
  return `from ${describePosition([minX, minZ])} to ${describePosition([maxX, maxZ])}`
}

/** A column's name without case, accents or punctuation: "Höjd (m)" is "hojd m". */
export function plainName(name: string): string {
  return name
    .normalize('NFD')
    .replace(/\p{M}/gu, '')
    .replace(/(?<=\p{Ll})(?=\p{Lu})/gu, ' ')
    .toLowerCase()
    .replaceAll('ø', 'o')
    .replace(/[^\p{L}\p{N}]+/gu, ' ')
    .trim()
}

/** Says that a district has none of some data, and where that lies instead. */
export function missedDistrict(what: string, district: BoundingBox, data: BoundingBox): string {
  return (
    `${what} has nothing ${describeBox(district)}. It lies ${describeBox(data)}. ` +
    'In --bbox and --centre, the longitude comes first.'
  )
}

/** "tree_height" is "Tree height". */
export function asTitle(name: string): string {
  return name.replaceAll('_', ' ').replace(/^./, (first) => first.toUpperCase())
}
