import { BufferGeometry, CustomBlending, DoubleSide, OneFactor } from 'three'
import { times } from '@/lib/geometry/lists'
import { between } from '@/lib/geometry/point'
import type { SurfaceShader } from '@/lib/render/city/surface.glsl'
import type { Land } from '@/lib/render/terrain/land'
import type { StreetLamp } from './lamps'
import { fillGeometry, RecentResults, TriangleList } from './triangle-list'

/** How far off a post, and the glow of its lamp, have faded away. */
export const LAMP_REACH_M = { post: 190, glow: 440 }

/**
 * A post is a ribbon that faces the eye. `tube` is its direction and its signed radius, and `glow`
 * is how much of it is glass. A halo has no direction, and a corner of its square in `glow.yz`.
 */
const LAYOUT = { position: 3, tube: 4, glow: 3 }

/** How far towards the head, how high, how thick in metres, and whether it is glass. */
type PostRing = [reach: number, height: number, radiusM: number, glass?: number]

/** A fisheye bends a post, so it has several rings. Heights are shares of the lamp's. */
const shaft = (rings: number, top: number): PostRing[] => [
  [0, -0.05, 0.11],
  [0, 0.13, 0.11],
  ...times(rings + 1, (ring): PostRing => {
    const share = ring / rings
    return [0, 0.14 + (top - 0.14) * share, 0.075 - 0.03 * share]
  }),
]
// prettier-ignore
const MAST: PostRing[] = [
  ...shaft(5, 0.88),
  [0.07, 0.945, 0.042], [0.25, 0.99, 0.038], [0.5, 1.01, 0.036], [0.76, 1.013, 0.036],
  [0.8, 1.01, 0.09], [0.86, 1.008, 0.11, 1], [1.12, 1.008, 0.1, 1], [1.2, 1.01, 0.02],
]
// prettier-ignore
const LANTERN: PostRing[] = [
  ...shaft(3, 0.91),
  [0, 0.935, 0.11], [0, 0.94, 0.11, 1], [0, 1.045, 0.21, 1], [0, 1.05, 0.27], [0, 1.09, 0.06], [0, 1.125, 0.01],
]

export const LAMP_POSTS: SurfaceShader = {
  settings: {
    transparent: true,
    depthWrite: false,
    side: DoubleSide,
    forceSinglePass: true,
    blending: CustomBlending,
    blendSrc: OneFactor,
  },
  shared: /* glsl */ `
    varying vec4 vColor; // Premultiplied.
    varying vec3 vPlace; // Across a post or a halo, up a halo, and 1 on a halo.
  `,
  vertex: /* glsl */ `
    attribute vec4 tube;
    attribute vec3 glow;

    void main() {
      vec3 toEye = cameraPosition - position;
      float range = length(toEye);
      toEye /= range;
      float pixelM = range * uPixelAngle;
      float lit = uLamps * uLamps * uLamps;
      vec3 world = position;

      if (tube.w == 0.0) {
        vec3 right = normalize(cross(UP, toEye) + 1e-5);
        float radius = (0.9 + range * 0.007 + pixelM) * step(0.01, lit);
        // Ripples draw a mirrored light out into a streak.
        bool isMirrored = determinant(mat3(viewMatrix)) < 0.0;
        vec3 up = cross(toEye, right) * (isMirrored ? 3.5 : 1.0);
        world += (right * glow.y + up * glow.z) * radius + toEye * 0.5;
        float share = 1.0 - smoothstep(${LAMP_REACH_M.glow / 2}.0, ${LAMP_REACH_M.glow}.0, range);
        vColor = vec4(LAMP_COLOR * lit * share * (isMirrored ? 3.0 : 1.0), 0.0);
        vPlace = vec3(glow.yz, 1.0);
      } else {
        // It is never thinner than a pixel, but fainter, so that it does not flicker.
        float radius = max(abs(tube.w), pixelM * 0.7);
        vec3 side = normalize(cross(tube.xyz, toEye) + 1e-5) * sign(tube.w);
        world += side * radius;
        vec3 light = illumination(normalize(side + toEye * 0.7), 0.7, 0.8);
        vec3 metal = vec3(0.26, 0.29, 0.31) * (light + LAMP_COLOR * lit * 0.45);
        vec3 glass = vec3(0.7) * light + vec3(1.0, 0.88, 0.66) * lit;
        float share = 1.0 - smoothstep(${LAMP_REACH_M.post * 0.6}.0, ${LAMP_REACH_M.post}.0, range);
        // A post that passes the lens would sweep over half a dome.
        share *= smoothstep(1.0, 2.5, range);
        vColor = vec4(mix(metal, glass, glow.x), 1.0) * share * abs(tube.w) / radius;
        vPlace = vec3(sign(tube.w), 0.0, 0.0);
      }
      gl_Position = project(world);
    }
  `,
  fragment: /* glsl */ `
    void main() {
      float away = dot(vPlace.xy, vPlace.xy);
      float rim = max(1.0 - away, 0.0);
      float halo = rim * rim * (0.14 + 2.2 / (1.0 + away * 55.0));
      gl_FragColor = vColor * mix(1.0, halo, vPlace.z);
    }
  `,
}

/** The street lamps near the eye, as one geometry for `LAMP_POSTS`. */
export class LampPosts {
  readonly geometry = new BufferGeometry()
  private readonly posts = new RecentResults((lamp: StreetLamp) => postOf(lamp, this.yOf(lamp)))
  private readonly halos = new RecentResults((lamp: StreetLamp) => haloOf(lamp, this.yOf(lamp)))

  constructor(private readonly land: Pick<Land, 'heightAt'>) {
    this.show([], [])
  }

  show(standing: readonly StreetLamp[], glowing: readonly StreetLamp[]): void {
    fillGeometry(this.geometry, LAYOUT, [...this.posts.of(standing), ...this.halos.of(glowing)])
  }

  private yOf({ foot, deckY }: StreetLamp): number {
    return deckY ?? this.land.heightAt(...foot)
  }
}

function postOf({ foot, head, heightM }: StreetLamp, y: number): TriangleList {
  const rings = foot === head ? LANTERN : MAST
  const centres = rings.map(([reach, height]) => {
    const [x, z] = between(foot, head, reach)
    return [x, y + height * heightM, z]
  })
  const post = new TriangleList()
  post.grid(
    rings.map(([, , radiusM, glass = 0], index) => {
      const centre = centres[index] ?? []
      const [before, after] = [centres[index - 1] ?? centre, centres[index + 1] ?? centre]
      const forward = after.map((value, axis) => value - (before[axis] ?? 0))
      return [-radiusM, radiusM].map((radius) => [...centre, ...forward, radius, glass, 0, 0])
    }),
  )
  return post
}

function haloOf({ head: [x, z], heightM }: StreetLamp, y: number): TriangleList {
  const halo = new TriangleList()
  halo.grid(
    [-1, 1].map((up) => [-1, 1].map((right) => [x, y + heightM, z, 0, 0, 0, 0, 1, right, up])),
  )
  return halo
}
