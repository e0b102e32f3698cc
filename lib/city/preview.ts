import { HeightGrid } from '@/lib/geometry/height-grid'
import { direction } from '@/lib/geometry/point'
import { pictureY } from '@/lib/protocol/city'
import type { CityMesh, MeshBuilder } from './mesh/mesh-builder'
import type { CityModel } from './model/city-model'
import type { RgbaImage } from './raster/picture'
import { sharp } from './raster/sharp'
import { hillShading } from './terrain/hill-shading'

const [WIDTH, HEIGHT] = [1600, 1000]
/** Drawn this many times larger, for smooth edges. */
const SAMPLING = 1.5
const PITCH = (48 * Math.PI) / 180
const [SINE, COSINE] = [Math.sin(PITCH), Math.cos(PITCH)]
/** The most of the picture's height that the ground takes. */
const FILL = 0.97
/** The ground gives way by this much, so that it does not show through what lies on it. */
const GROUND_BIAS_PIXELS = 1
/** Towards the sun: from the south-west, and high. */
const SUN = [-0.55, 0.7, 0.45]
const NIGHT = [11, 15, 22]
/** The cut through the ground along the south edge. */
const EARTH = [34, 32, 34]
/** The basemap is as dark as a dome needs. */
const GROUND_BRIGHTNESS = 1.4
const ROOF = [236, 226, 210]
const WALL = [196, 200, 212]

/** A PNG of the whole city from the south, to check an import without a dome. */
export async function drawPreview(
  mesh: CityMesh,
  city: Pick<CityModel, 'frame' | 'terrain'>,
  basemap: RgbaImage,
): Promise<Buffer> {
  const [width, height] = [WIDTH * SAMPLING, HEIGHT * SAMPLING]
  const { widthM, heightM } = city.frame
  const ground = groundOf(city)
  const scale = Math.min(width / widthM, (height * FILL) / riseOf(ground, heightM))
  const toScreen = (x: number, y: number, z: number): Corner => [
    width / 2 + x * scale,
    height + ((z - heightM / 2) * SINE - y * COSINE) * scale,
    z * COSINE + y * SINE,
  ]

  const raw = { width: basemap.width, height: basemap.height, channels: 4 } as const
  const [columns, rows] = [Math.round(widthM * scale), Math.round(heightM * scale * SINE)]
  const texture = await sharp(basemap.data, { raw })
    .removeAlpha()
    .resize(columns, rows, { fit: 'fill' })
    .raw()
    .toBuffer()
  const pixels = new Uint8ClampedArray(Buffer.alloc(width * height * 3, Buffer.from(NIGHT)))
  const view = { pixels, nearness: new Float32Array(width * height).fill(-Infinity), width, height }

  // Each column is painted from the south, wherever the ground shows above what is in front of it.
  for (let column = 0; column < columns; column++) {
    const x = ((column + 0.5) / columns - 0.5) * widthM
    const left = column + ((width - columns) >> 1)
    let top = height
    for (let row = rows; row >= 0; row--) {
      const z = (row / rows - 0.5) * heightM
      const [, reached, nearness] = toScreen(x, ground.y.heightAt(x, z), z)
      const light = row < rows ? GROUND_BRIGHTNESS * ground.shade.heightAt(x, z) : 1
      const [source, at] = row < rows ? [texture, (row * columns + column) * 3] : [EARTH, 0]
      for (; top > Math.max(0, reached + 0.5); top--) {
        const pixel = (top - 1) * width + left
        view.nearness[pixel] = nearness - GROUND_BIAS_PIXELS / scale
        for (let channel = 0; channel < 3; channel++) {
          pixels[pixel * 3 + channel] = (source[at + channel] ?? 0) * light
        }
      }
    }
  }
  drawSurface(view, mesh.walls, WALL, toScreen)
  drawSurface(view, mesh.roofs, ROOF, toScreen)
  return sharp(pixels, { raw: { width, height, channels: 3 } })
    .resize(WIDTH)
    .png({ compressionLevel: 4 })
    .toBuffer()
}

/** The picture's y, and the light, at each post. */
type PreviewGround = Record<'y' | 'shade', HeightGrid>

function groundOf({ frame, terrain }: Pick<CityModel, 'frame' | 'terrain'>): PreviewGround {
  if (!terrain) {
    const shape = { columns: 2, rows: 2, spacingM: frame.heightM }
    return { y: new HeightGrid(shape), shade: HeightGrid.from(shape, () => 1) }
  }
  const { ground } = terrain
  const [east = 0, , south = 0] = SUN
  return {
    y: new HeightGrid(
      ground,
      ground.heights.map((metres) => pictureY(terrain, metres)),
    ),
    shade: new HeightGrid(ground, hillShading(terrain, direction([0, 0], [east, south]))),
  }
}

/** How far up the screen the ground reaches, in metres. */
function riseOf({ y }: PreviewGround, heightM: number): number {
  return y.heights.reduce((most, height, post) => {
    const north = heightM / 2 - y.zOf(Math.floor(post / y.columns))
    return Math.max(most, north * SINE + height * COSINE)
  }, 0)
}

type Corner = [column: number, row: number, nearness: number]

interface PreviewBuffers {
  pixels: Uint8ClampedArray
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
