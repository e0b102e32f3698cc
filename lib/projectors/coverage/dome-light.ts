// What one viewport lights of the dome, by drawing its mesh onto a dome master.
import { clamp } from '@/lib/geometry/numbers'
import type { CalibratedWindow } from '@/lib/projectors/calibration'
import { gridMesh, meshOf, placed, WHOLE_WINDOW } from '@/lib/projectors/meshes/warp'
import { lensOf, ownTilt, type ProjectorLens } from '@/lib/projectors/rays'
import { about, rotated } from '@/lib/projectors/room'
import { UserError } from '@/lib/protocol/problem'
import type { ProjectorMesh, WindowArea } from '@/lib/protocol/projector-mesh'
import type { Pair, ProjectorViewport, Triple } from '@/lib/protocol/projectors'

/** A triangle's edges bend on the dome, so it is cut until each spans this share of the picture. */
const LONGEST_EDGE = 1 / 48
const MOST_PIECES = 200_000
const EVEN_GRID = gridMesh(65, 65, (_column, _row, point) => [...point, ...point])
/** In dome radii. A master tears at 2, straight down, so a triangle near there would cross it all. */
const FARTHEST = 1.6
/** How many masters' worth of pixels a mesh may draw. One that does not fold takes a few. */
const MOST_OVERDRAW = 64
const SLACK = 1e-6

/** A mesh, and what its lookups see. */
interface LitSurface {
  mesh: ProjectorMesh
  lens: ProjectorLens
  /** Takes a lookup to the lens's u and v. */
  toLens: (lookup: Pair) => Pair
}

/** Its first two numbers are on the master, in pixels. */
type LitVertex = [
  column: number,
  row: number,
  x: number,
  y: number,
  u: number,
  v: number,
  level: number,
]
type LitTriangle = [LitVertex, LitVertex, LitVertex]

function shareOf({ position, size }: WindowArea, [x, y]: Pair): Pair {
  return [(x - position[0]) / size[0], (y - position[1]) / size[1]]
}

function holds(area: WindowArea, point: Pair): boolean {
  const [u, v] = shareOf(area, point)
  return Math.min(u, v) >= -SLACK && Math.max(u, v) <= 1 + SLACK
}

/** On a master of radius 1, with the front at the bottom and y downwards. */
function onMaster([x, y, z]: Triple): Pair {
  const level = Math.hypot(x, z)
  const radius = Math.atan2(level, y) / (Math.PI / 2)
  return level > 0 ? [(radius * x) / level, (-radius * z) / level] : [0, radius]
}

/**
 * A dome master of `side` pixels, from its top row, with how brightly each is lit from 0 to 255. It
 * shows the dome itself, so a tilt does not move it. Stereo is taken as the projector unpacks it.
 */
export function domeLight(
  calibrated: CalibratedWindow,
  viewport: ProjectorViewport,
  side: number,
): Uint8Array {
  const { window, masks } = calibrated
  const flipped = ([u, v]: Pair): Pair => [window.mirrorX ? 1 - u : u, window.mirrorY ? 1 - v : v]
  // A black-level mask of SGCT's multiplies too. MPCDI's only lifts the black.
  const dimmers = [
    viewport.blendMask,
    viewport.hasLinearMasks ? undefined : viewport.blackLevelMask,
  ].flatMap((key) => (key && masks.get(key)) || [])

  function maskLevel(point: Pair): number {
    if (dimmers.length === 0 || !holds(viewport, point)) return 1
    const [u, v] = flipped(shareOf(viewport, point))
    return dimmers.reduce((level, mask) => level * mask.levelAt(u, v), 1)
  }

  const light = new Uint8Array(side * side)
  const upright = about('x', ownTilt(viewport.projection))
  let allowance = MOST_OVERDRAW * light.length
  for (const { mesh, lens, toLens } of surfacesOf(calibrated, viewport, flipped)) {
    const { positions, lookups, brightness, triangles } = finer(mesh, toLens)
    const vertices = Array.from(brightness, (level, index): LitVertex | undefined => {
      const [u, v] = toLens(pairAt(lookups, index))
      const [across, down] = onMaster(rotated(upright, lens.direction(u, v)))
      if (!(Math.hypot(across, down) < FARTHEST)) return
      const [x, y] = pairAt(positions, index)
      const pixel = (at: number): number => ((at + 1) * side) / 2 - 0.5
      return [pixel(across), pixel(down), (x + 1) / 2, (y + 1) / 2, u, v, level]
    })
    const paint: PixelPainter = (pixel, point, u, v, level) => {
      if (!lens.shows(u, v) || !holds(mesh.clip, point) || !holds(WHOLE_WINDOW, point)) return
      light[pixel] = Math.max(light[pixel] ?? 0, Math.round(255 * level * maskLevel(point)))
    }
    for (let first = 0; first < triangles.length; first += 3) {
      const corner = (step: number): LitVertex | undefined => vertices[triangles[first + step] ?? 0]
      const [a, b, c] = [corner(0), corner(1), corner(2)]
      if (a && b && c) allowance -= fill([a, b, c], side, paint)
      if (allowance < 0) throw new UserError('its mesh folds over itself too often to be measured')
    }
  }
  return light
}

function surfacesOf(
  { window, meshes }: CalibratedWindow,
  viewport: ProjectorViewport,
  flipped: (point: Pair) => Pair,
): LitSurface[] {
  // Turning a window over brings another of its viewports under this one's mesh.
  const { position, size } = viewport
  const middle = flipped([position[0] + size[0] / 2, position[1] + size[1] / 2])
  const seen = [viewport, ...window.viewports].find((each) => holds(each, middle)) ?? viewport
  const { projection } = seen
  if (projection.kind !== 'mirror') {
    const mesh = meshes.get(viewport.mesh ?? '') ?? placed(EVEN_GRID, viewport)
    const lens = lensOf(window, seen, projection)
    return [{ mesh, lens, toLens: (lookup) => shareOf(seen, flipped(lookup)) }]
  }
  return projection.faces.flatMap(({ plane, mesh: key }): LitSurface[] => {
    const mesh = meshes.get(key)
    return mesh ? [{ mesh, lens: lensOf(window, seen, plane), toLens: (lookup) => lookup }] : []
  })
}

function pairAt(values: Float32Array, index: number): Pair {
  return [values[index * 2] ?? 0, values[index * 2 + 1] ?? 0]
}

/** Cuts every triangle alike, so that neighbours still share their edges. */
function finer(mesh: ProjectorMesh, toLens: LitSurface['toLens']): Omit<ProjectorMesh, 'clip'> {
  const { triangles } = mesh
  const count = triangles.length / 3
  const mostCuts = Math.floor(Math.sqrt(MOST_PIECES / count))
  if (mostCuts < 2) return mesh
  const longest = triangles.reduce((most, vertex, index) => {
    const next = triangles[index % 3 === 2 ? index - 2 : index + 1] ?? 0
    const [from, to] = [toLens(pairAt(mesh.lookups, vertex)), toLens(pairAt(mesh.lookups, next))]
    return Math.max(most, Math.abs(to[0] - from[0]), Math.abs(to[1] - from[1]))
  }, 0)
  const cuts = clamp(Math.round(longest / LONGEST_EDGE), 1, mostCuts)
  if (cuts === 1) return mesh

  // One triangle's points, as the weights of its corners, and its pieces between them.
  const weights: Triple[] = []
  const pieces: number[] = []
  for (let row = 0; row <= cuts; row++) {
    for (let step = 0; step <= row; step++) {
      const point = weights.push([1 - row / cuts, (row - step) / cuts, step / cuts]) - 1
      if (row < cuts) pieces.push(point, point + row + 1, point + row + 2)
      if (row < cuts && step < row) pieces.push(point, point + row + 2, point + 1)
    }
  }
  function blend(values: Float32Array, point: number, stride: number, part = 0): number {
    const first = 3 * Math.floor(point / weights.length)
    const of = (corner: number): number =>
      values[(triangles[first + corner] ?? 0) * stride + part] ?? 0
    const [a = 0, b = 0, c = 0] = weights[point % weights.length] ?? []
    return a * of(0) + b * of(1) + c * of(2)
  }
  const { positions, lookups, brightness } = mesh
  const cut = meshOf(
    count * weights.length,
    (at) => [
      blend(positions, at, 2),
      blend(positions, at, 2, 1),
      blend(lookups, at, 2),
      blend(lookups, at, 2, 1),
    ],
    new Uint32Array(count * pieces.length).map(
      (_, at) =>
        Math.floor(at / pieces.length) * weights.length + (pieces[at % pieces.length] ?? 0),
    ),
  )
  return { ...cut, brightness: cut.brightness.map((_, at) => blend(brightness, at, 1)) }
}

type PixelPainter = (pixel: number, inWindow: Pair, u: number, v: number, level: number) => void

/** Paints each pixel whose middle is in the triangle, and returns how many it looked at. */
function fill([a, b, c]: LitTriangle, side: number, paint: PixelPainter): number {
  const area = (b[0] - a[0]) * (c[1] - a[1]) - (c[0] - a[0]) * (b[1] - a[1])
  if (area === 0) return 0
  const span = (axis: 0 | 1): Pair => [
    Math.max(0, Math.ceil(Math.min(a[axis], b[axis], c[axis]) - SLACK)),
    Math.min(side - 1, Math.floor(Math.max(a[axis], b[axis], c[axis]) + SLACK)),
  ]
  const [[left, right], [top, bottom]] = [span(0), span(1)]
  for (let row = top; row <= bottom; row++) {
    for (let column = left; column <= right; column++) {
      const ofB = ((column - a[0]) * (c[1] - a[1]) - (c[0] - a[0]) * (row - a[1])) / area
      const ofC = ((b[0] - a[0]) * (row - a[1]) - (column - a[0]) * (b[1] - a[1])) / area
      const ofA = 1 - ofB - ofC
      if (ofA < -SLACK || ofB < -SLACK || ofC < -SLACK) continue
      const blend = (part: 2 | 3 | 4 | 5 | 6): number =>
        ofA * a[part] + ofB * b[part] + ofC * c[part]
      paint(row * side + column, [blend(2), blend(3)], blend(4), blend(5), blend(6))
    }
  }
  return Math.max(0, right - left + 1) * Math.max(0, bottom - top + 1)
}
