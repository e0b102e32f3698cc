import type { CityMesh, MeshBuilder } from './mesh/mesh-builder'
import type { MapFrame } from './model/map-frame'
import type { RgbaImage } from './raster/picture'
import { sharp } from './raster/sharp'

const [WIDTH, HEIGHT] = [1600, 1000]
/** Drawn this many times larger, for smooth edges. */
const SAMPLING = 1.5
const PITCH = (48 * Math.PI) / 180
/** Towards the sun: from the south-west, and high. */
const SUN = [-0.55, 0.7, 0.45]
const NIGHT = '#0b0f16'
/** The basemap is as dark as a dome needs. */
const GROUND_BRIGHTNESS = 1.5
const ROOF = [236, 226, 210]
const WALL = [196, 200, 212]

/** A PNG of the whole city from the south, to check an import without a dome. */
export async function drawPreview(
  mesh: CityMesh,
  frame: MapFrame,
  basemap: RgbaImage,
): Promise<Buffer> {
  const [width, height] = [WIDTH * SAMPLING, HEIGHT * SAMPLING]
  const scale = width / frame.widthM
  const depth = Math.round(frame.heightM * Math.sin(PITCH) * scale)
  const raw = { width: basemap.width, height: basemap.height, channels: 4 } as const
  const pixels = await sharp(basemap.data, { raw })
    .removeAlpha()
    .resize(width, depth, { fit: 'fill' })
    .extend({ top: height - depth, background: NIGHT })
    .linear(GROUND_BRIGHTNESS)
    .raw()
    .toBuffer()

  const view = { pixels, nearness: new Float32Array(width * height).fill(-Infinity), width, height }
  const toScreen = (x: number, y: number, z: number): Corner => [
    width / 2 + x * scale,
    height - depth / 2 + (z * Math.sin(PITCH) - y * Math.cos(PITCH)) * scale,
    z * Math.cos(PITCH) + y * Math.sin(PITCH),
  ]
  drawSurface(view, mesh.walls, WALL, toScreen)
  drawSurface(view, mesh.roofs, ROOF, toScreen)
  return sharp(pixels, { raw: { width, height, channels: 3 } })
    .resize(WIDTH)
    .png({ compressionLevel: 4 })
    .toBuffer()
}

type Corner = [column: number, row: number, nearness: number]

interface PreviewBuffers {
  pixels: Uint8Array
  nearness: Float32Array
  width: number
  height: number
}

function drawSurface(
  view: PreviewBuffers,
  surface: MeshBuilder,
  color: number[],
  toScreen: (x: number, y: number, z: number) => Corner,
): void {
  const [positions, normals, indices] = [
    surface.positions.values,
    surface.normals.values,
    surface.indices.values,
  ]
  const corner = (index: number): Corner => {
    const at = (indices[index] ?? 0) * 3
    return toScreen(positions[at] ?? 0, positions[at + 1] ?? 0, positions[at + 2] ?? 0)
  }
  for (let first = 0; first < indices.length; first += 3) {
    const at = (indices[first] ?? 0) * 3
    const sunward = SUN.reduce((total, part, axis) => total + part * (normals[at + axis] ?? 0), 0)
    const lit = color.map((channel) => channel * (0.42 + 0.62 * Math.max(0, sunward)))
    fillTriangle(view, corner(first), corner(first + 1), corner(first + 2), lit)
  }
}

/** Only its front, as on the dome. */
function fillTriangle(
  view: PreviewBuffers,
  a: Corner,
  b: Corner,
  c: Corner,
  color: number[],
): void {
  const side = (from: Corner, to: Corner, x: number, y: number): number =>
    (to[1] - from[1]) * (x - from[0]) - (to[0] - from[0]) * (y - from[1])
  const whole = side(a, b, c[0], c[1])
  if (whole <= 0) return

  const first = (axis: 0 | 1): number => Math.max(0, Math.ceil(Math.min(a[axis], b[axis], c[axis])))
  const right = Math.min(view.width - 1, Math.max(a[0], b[0], c[0]))
  const bottom = Math.min(view.height - 1, Math.max(a[1], b[1], c[1]))
  for (let y = first(1); y <= bottom; y++) {
    for (let x = first(0); x <= right; x++) {
      const nearA = side(b, c, x, y)
      const nearB = side(c, a, x, y)
      const nearC = whole - nearA - nearB
      if (nearA < 0 || nearB < 0 || nearC < 0) continue
      const nearness = (nearA * a[2] + nearB * b[2] + nearC * c[2]) / whole
      const pixel = y * view.width + x
      if (nearness <= (view.nearness[pixel] ?? 0)) continue
      view.nearness[pixel] = nearness
      view.pixels.set(color, pixel * 3)
    }
  }
}
