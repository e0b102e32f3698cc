import { BufferGeometry, DoubleSide, type Vector3 } from 'three'
import { nearestOnSegment, offsetLine, type Segment } from '@/lib/geometry/line'
import { at, times } from '@/lib/geometry/lists'
import { clamp, mix } from '@/lib/geometry/numbers'
import { between, distance, type PlanePoint } from '@/lib/geometry/point'
import type { StreetDeck } from '@/lib/protocol/street-map'
import type { SurfaceShader } from '@/lib/render/city/surface.glsl'
import { GROUND_GLSL } from '@/lib/render/terrain/ground.glsl'
import { fillGeometry, TriangleList } from './triangle-list'

/** In radians. A fisheye bends no cell of this size by a visible amount. */
const WIDEST_CELL = 0.1
const SMALLEST_CELL_M = 0.6

/** Streets as on the ground, laid over the roof of a deck, into which they fade with distance. */
export const DECK_TOPS: SurfaceShader = {
  settings: { transparent: true, depthWrite: false, side: DoubleSide, forceSinglePass: true },
  shared: /* glsl */ `
    #define ON_DECKS
    #define OFF_MAP
    varying vec3 vWorld;
    varying vec3 vShadow;
    varying float vClearOfHills;
  `,
  vertex: /* glsl */ `
    void main() {
      vWorld = position;
      vShadow = shadowPoint(position, UP);
      vClearOfHills = clearOfHills(hillShadeAt(position.xz), position.y);
      // Along the line of sight, so that it wins over the deck and hides no feet or wheels.
      float nearer = min(0.02, 0.3 / max(abs(cameraPosition.y - position.y), 0.1));
      gl_Position = project(mix(position, cameraPosition, nearer));
    }
  `,
  fragment: /* glsl */ `
    ${GROUND_GLSL}

    void main() {
      vec2 uv = mapUv(vWorld.xz);
      float sunlit = sunlight(vShadow) * vClearOfHills;
      Ground deck = Ground(PAVING, UP, 0.0, sunlit, 1.0, vec3(0.0), paintAt(uv), vec4(0.0));
      #ifdef LAMPS
        deck.lamps = texture(uLights, uv).rgb * (uLamps * uLamps * uLamps * 0.7);
      #endif
      vec3 color = shadeGround(deck, vWorld, illumination(UP, sunlit, 0.9), hazeAt(vWorld));
      float range = distance(vWorld, cameraPosition) / FINEST_REACH;
      gl_FragColor = vec4(color, step(vWorld.y, cameraPosition.y) * smoothstep(0.0, 0.8, 1.95 - range));
    }
  `,
}

/** The tops of the bridges near the eye, in cells that grow with their distance from it. */
export class DeckTops {
  readonly geometry = new BufferGeometry()

  constructor() {
    fillGeometry(this.geometry, { position: 3 }, [])
  }

  /** The cells are fine enough for an eye within `leewayM` of `eye`. */
  show(decks: readonly StreetDeck[], eye: Vector3, leewayM: number): void {
    const tops = new TriangleList()
    for (const { line, heights, widthM } of decks) {
      const [lefts, rights] = [offsetLine(line, -widthM / 2), offsetLine(line, widthM / 2)]
      for (let next = 1; next < line.length; next++) {
        const ends = (edge: PlanePoint[]): Segment => [at(edge, next - 1), at(edge, next)]
        const place: PlanePoint = [eye.x, eye.z]
        const besideM = distance(place, nearestOnSegment(place, ends(line))) - widthM / 2
        const rangeM = Math.hypot(Math.max(besideM, 0), eye.y - at(heights, next)) - leewayM
        const cellM = Math.max(rangeM * WIDEST_CELL, SMALLEST_CELL_M)
        const shares = (lengthM: number): number[] => {
          const cells = clamp(Math.ceil(lengthM / cellM), 1, 64)
          return times(cells + 1, (cut) => cut / cells)
        }
        tops.grid(
          shares(distance(...ends(line))).map((along) => {
            const [left, right] = [between(...ends(lefts), along), between(...ends(rights), along)]
            const y = mix(at(heights, next - 1), at(heights, next), along)
            return shares(widthM).map((across) => {
              const [x, z] = between(left, right, across)
              return [x, y, z]
            })
          }),
        )
      }
    }
    fillGeometry(this.geometry, { position: 3 }, [tops])
  }
}
