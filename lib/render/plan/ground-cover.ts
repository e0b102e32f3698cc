// What the plan does to the ground itself: lawns, paths, ponds, streets without cars, and outlines.
import {
  CustomBlending,
  DoubleSide,
  MaxEquation,
  Mesh,
  MinEquation,
  Scene,
  ShaderMaterial,
  Vector2,
  WebGLRenderTarget,
  type BlendingEquation,
  type BufferGeometry,
  type IUniform,
  type WebGLRenderer,
} from 'three'
import { boxAround } from '@/lib/geometry/box'
import type { Polyline } from '@/lib/geometry/line'
import { pairs } from '@/lib/geometry/lists'
import { between, direction, distance, type PlanePoint } from '@/lib/geometry/point'
import { closed, triangulate, type Ring } from '@/lib/geometry/polygon'
import { raised } from '@/lib/geometry/space'
import { rectangle } from '@/lib/plan/footprints'
import { POND_WATER_SHARE, type PlannedCity, type PlannedDisc } from '@/lib/plan/planned-city'
import { PARK_PATH_M } from '@/lib/plan/planting'
import type { Site } from '@/lib/plan/site'
import { WAY_USE } from '@/lib/plan/site-file'
import { MIPMAPPED, NO_CAMERA } from '@/lib/render/fullscreen-quad'
import { ANISOTROPY } from '@/lib/render/image-texture'
import { FaceList } from './face-list'
import { GROWTH_GLSL } from './growth'

/** The texture's channels say how much of each there is. Later ones lie over earlier ones. */
const COVER = {
  lawn: [1, 0, 0, 0],
  paving: [0, 1, 0, 0],
  pond: [0, 0, 1, 0],
  outline: [0, 0, 0, 1],
  /** What a street takes from a lawn that is laid over it. */
  street: [1, 1, 0, 0],
}
type CoverKind = keyof typeof COVER

/** Room around a shape for its soft edge. */
const MARGIN_M = 8
const OUTLINE_M = 1.4

/** For the ground's fragment shader. */
export const GROUND_COVER_GLSL = /* glsl */ `
  uniform sampler2D uGroundCover;

  void coverGround(vec2 place, inout vec3 color, inout float water, inout vec3 glow) {
    if (!uHasPlan) return;
    vec4 cover = texture(uGroundCover, mapUv(place));
    // From near by, a texel's soft edge would be metres wide, so it is narrowed to about a pixel.
    float texelsAPixel = length(fwidth(mapUv(place)) * vec2(textureSize(uGroundCover, 0)));
    cover.rgb = clamp((cover.rgb - 0.5) / clamp(texelsAPixel * 1.5, 0.02, 1.0) + 0.5, 0.0, 1.0);
    // A park at the map's edge would otherwise be drawn out to the horizon.
    vec2 past = abs(place) - uMapSize * 0.5;
    cover *= 1.0 - smoothstep(0.0, 4.0, max(past.x, past.y));
    float land = 1.0 - water;
    float mottle = textureLod(uNoise, place / 90.0, 0.0).x;
    color = mix(color, vec3(0.36, 0.54, 0.31) * (1.0 + 0.2 * mottle), cover.r * land);
    color = mix(color, vec3(0.76, 0.66, 0.5), cover.g * land);
    color = mix(color, vec3(0.14, 0.4, 0.52), cover.b * land);
    glow += NEW_COLOR * cover.a + color * max(max(cover.r, cover.b) * 0.14, cover.g * 0.3) * land;
    water = max(water, cover.b);
  }
`

const VERTEX = /* glsl */ `
  ${GROWTH_GLSL}
  uniform vec2 uMapSize;
  attribute vec4 shape; // From the shape's middle, along and across it; half its length; its radius.
  attribute vec4 plot; // The middle and radius of the disc that it spreads over, and its slot.
  attribute vec4 cover;
  attribute float ring;
  varying vec4 vShape;
  varying vec3 vPlot;
  varying vec4 vCover;
  varying float vRing;

  void main() {
    Growth growth = growthOf(plot.w);
    float share = min(growth.now / growth.full, 1.0);
    vShape = shape;
    vPlot = vec3(position.xz - plot.xy, plot.z * share);
    vCover = cover * vec4(1.0, 1.0, 1.0, growth.glow * 1.3) * min(share * 8.0, 1.0);
    vRing = ring;
    gl_Position = vec4(position.xz / uMapSize * 2.0, 0.0, 1.0);
  }
`

const FRAGMENT = /* glsl */ `
  uniform bool uErases;
  uniform float uTexelM;
  varying vec4 vShape;
  varying vec3 vPlot;
  varying vec4 vCover;
  varying float vRing;

  void main() {
    float outside = length(vec2(max(abs(vShape.x) - vShape.z, 0.0), vShape.y)) - vShape.w;
    outside = max(outside, length(vPlot.xy) - vPlot.z);
    if (vRing > 0.0) outside = abs(outside) - max(vRing, uTexelM * 0.6);
    vec4 cover = vCover * clamp(0.5 - outside / uTexelM, 0.0, 1.0);
    gl_FragColor = uErases ? 1.0 - cover : cover;
  }
`

/** The disc that a change's shapes spread over as it grows, and the change's slot. */
type Spread = [x: number, z: number, radiusM: number, slot: number]
const AT_ONCE: Spread = [0, 0, 1e6, -1]

/** Shapes on the ground, each as a face with the numbers from which the shader finds its edge. */
class CoverShapes {
  readonly faces = new FaceList()

  /** All that is within `radiusM` of a straight piece, or with `ringM` only the rim of that. */
  capsule(
    ends: [PlanePoint, PlanePoint],
    radiusM: number,
    kind: CoverKind,
    plot: Spread,
    ringM = 0,
  ): void {
    const halfM = distance(...ends) / 2
    const [long, wide] = [halfM + radiusM + MARGIN_M, radiusM + MARGIN_M]
    const along: PlanePoint = halfM > 0 ? direction(...ends) : [1, 0]
    const corners = rectangle(between(...ends, 0.5), along, 2 * long, 2 * wide)
    this.faces.add(
      corners.map((corner) => raised(corner, 0)),
      {
        shape: (_, at) => [at % 3 === 0 ? -long : long, at < 2 ? -wide : wide, halfM, radiusM],
        plot,
        cover: COVER[kind],
        ring: [ringM / 2],
      },
    )
  }

  disc({ at, radiusM }: PlannedDisc, kind: CoverKind, plot: Spread): void {
    this.capsule([at, at], radiusM, kind, plot, kind === 'outline' ? OUTLINE_M : 0)
  }

  line(line: Polyline, widthM: number, kind: CoverKind, plot: Spread): void {
    for (const ends of pairs(line)) this.capsule(ends, widthM / 2, kind, plot)
  }

  area(ring: Ring, growM: number, kind: CoverKind, plot: Spread): void {
    this.line(closed(ring), 2 * growM, kind, plot)
    for (const triangle of triangulate([ring])) {
      const values = { shape: [0, 0, 0, MARGIN_M * 9], plot, cover: COVER[kind], ring: [0] }
      this.faces.add(
        triangle.map((corner) => raised(corner, 0)),
        values,
      )
    }
  }
}

export interface CoverSlots {
  ofBuilding(part: { id: string }): number
  ofPart(part: { id: string }): number
}

/** In the order that they are painted in. The second takes away from the first. */
function coverShapes(city: PlannedCity, site: Site, slots: CoverSlots): BufferGeometry[] {
  const [lawns, streets, tops] = [new CoverShapes(), new CoverShapes(), new CoverShapes()]
  const spreadOf = (part: PlannedDisc): Spread => [...part.at, part.radiusM, slots.ofPart(part)]
  const waysIn = ({ at, radiusM }: PlannedDisc, uses: number): ReturnType<Site['waysIn']> =>
    site.waysIn(boxAround([at], radiusM)).filter((way) => way.uses & uses)

  // A lot lies hidden under its building until that has sunk.
  for (const [index, heightM] of city.heights) {
    const lots = heightM === 0 ? site.building(index).rings : []
    for (const ring of lots) lawns.area(ring, 0.8, 'lawn', AT_ONCE)
  }
  for (const green of [...city.parks, ...city.ponds]) {
    lawns.disc(green, 'lawn', spreadOf(green))
    for (const { ends, widthM } of waysIn(green, WAY_USE.driving | WAY_USE.rails)) {
      streets.capsule(ends, widthM / 2, 'street', spreadOf(green))
    }
  }
  for (const park of city.parks) {
    for (const path of park.paths) lawns.line(path, PARK_PATH_M, 'paving', spreadOf(park))
  }
  for (const pond of city.ponds) {
    tops.disc({ ...pond, radiusM: pond.radiusM * POND_WATER_SHARE }, 'pond', spreadOf(pond))
  }
  for (const zone of city.calmed) {
    for (const { ends, widthM } of waysIn(zone, WAY_USE.driving)) {
      tops.capsule(ends, widthM / 2, 'paving', spreadOf(zone))
    }
  }
  for (const stop of city.stops) {
    const mark = { ...stop, radiusM: 22 }
    tops.disc(mark, 'outline', spreadOf(mark))
  }
  for (const disc of [...city.parks, ...city.ponds, ...city.groves, ...city.calmed]) {
    tops.disc(disc, 'outline', spreadOf(disc))
  }
  for (const building of city.buildings) {
    const reachM = 4 * distance(building.middle, building.footprint[0] ?? building.middle) + 40
    const plot: Spread = [...building.middle, reachM, slots.ofBuilding(building)]
    tops.area(building.footprint, 3, 'paving', plot)
    tops.line(closed(building.footprint), 3, 'outline', plot)
  }
  // A wall is thinner than a pixel from above, so a lit strip shows where it runs.
  for (const wall of city.walls) tops.line(wall.line, 4, 'outline', [0, 0, 1e6, slots.ofPart(wall)])
  return [lawns, streets, tops].map(({ faces }) => faces.toGeometry())
}

/** The plan's ground, as one texture over the map. It is painted again while the plan grows. */
export class GroundCover {
  private readonly target = new WebGLRenderTarget(1, 1, { ...MIPMAPPED, anisotropy: ANISOTROPY })
  private readonly scene = new Scene()
  private readonly texelM = { value: 1 }
  private readonly meshes: Mesh<BufferGeometry, ShaderMaterial>[]
  readonly uniforms = { uGroundCover: { value: this.target.texture } }

  constructor(
    private readonly mapSize: Vector2,
    growth: Record<string, IUniform>,
  ) {
    const equations: BlendingEquation[] = [MaxEquation, MinEquation, MaxEquation]
    this.meshes = equations.map((blendEquation, renderOrder) => {
      const uErases = { value: blendEquation === MinEquation }
      const material = new ShaderMaterial({
        uniforms: { ...growth, uMapSize: { value: mapSize }, uTexelM: this.texelM, uErases },
        vertexShader: VERTEX,
        fragmentShader: FRAGMENT,
        blending: CustomBlending,
        blendEquation,
        depthTest: false,
        side: DoubleSide,
      })
      return Object.assign(new Mesh(undefined, material), { frustumCulled: false, renderOrder })
    })
    this.scene.add(...this.meshes)
  }

  lay(city: PlannedCity, site: Site, slots: CoverSlots): void {
    coverShapes(city, site, slots).forEach((geometry, at) => {
      const mesh = this.meshes[at]
      mesh?.geometry.dispose()
      if (mesh) mesh.geometry = geometry
    })
  }

  paint(renderer: WebGLRenderer, pixels: Vector2): void {
    this.target.setSize(pixels.x, pixels.y)
    this.texelM.value = this.mapSize.x / pixels.x
    renderer.setRenderTarget(this.target)
    renderer.clear()
    renderer.render(this.scene, NO_CAMERA)
  }

  dispose(): void {
    const ofMeshes = this.meshes.flatMap(({ geometry, material }) => [geometry, material])
    for (const resource of [this.target, ...ofMeshes]) resource.dispose()
  }
}
