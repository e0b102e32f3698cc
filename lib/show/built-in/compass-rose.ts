import { palettePng, type Rgba } from '@/lib/show/png'

const SIZE = 512
const SHADES = 64
/** The picture is stretched over a 4:3 map, and must come out round. */
const STRETCH = 4 / 3
const RING = { radius: 0.72, halfWidth: 0.012 }
const POINT = { from: 0.74, to: 0.98, halfBase: 0.07 }

const shadesOf = (red: number, green: number, blue: number): Rgba[] =>
  Array.from({ length: SHADES }, (_, at) => [
    red,
    green,
    blue,
    Math.round((at * 255) / (SHADES - 1)),
  ])

/** A white ring with four points, of which the northern one is amber, as a PNG in Base64. */
export function compassRose(): string {
  const pixels = Uint8Array.from({ length: SIZE * SIZE }, (_, at) => {
    const east = ((((at % SIZE) + 0.5) / SIZE) * 2 - 1) * STRETCH
    const north = 1 - ((Math.floor(at / SIZE) + 0.5) / SIZE) * 2
    const along = Math.max(Math.abs(east), Math.abs(north))
    const across = Math.min(Math.abs(east), Math.abs(north))

    // How far inside each shape this is.
    const ring = RING.halfWidth - Math.abs(Math.hypot(east, north) - RING.radius)
    const halfWidth = (POINT.halfBase * (POINT.to - along)) / (POINT.to - POINT.from)
    const point = Math.min(along - POINT.from, halfWidth - across)
    const cover = Math.min(1, Math.max(0, (Math.max(ring, point) * SIZE) / 2 + 0.5))
    const isNorth = point > ring && north === along
    return Math.round(cover * (SHADES - 1)) + (isNorth && cover > 0 ? SHADES : 0)
  })
  return palettePng(SIZE, pixels, [
    ...shadesOf(238, 242, 250),
    ...shadesOf(255, 196, 107),
  ]).toString('base64')
}
