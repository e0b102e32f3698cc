import { BufferGeometry, Float32BufferAttribute } from 'three'
import { smoothstep } from '@/lib/geometry/numbers'
import { moved, type PlanePoint } from '@/lib/geometry/point'
import { DRAW_ORDER, type CityMeshes } from '@/lib/render/city/city-meshes'
import type { CityFrame } from '@/lib/render/city/city-part'
import { scramble } from '@/lib/render/city/noise'
import type { SurfaceShader } from '@/lib/render/city/surface.glsl'
import { Copies, COPY_GLSL } from '@/lib/render/life/copies'
import { lifeRangeM } from '@/lib/render/life/routes/route-finder'
import type { Surroundings } from '@/lib/render/life/routes/surroundings'
import { LONGEST_CAR_M, type StandingVehicle } from './vehicle-models'
import type { VehiclePose } from './vehicles'

/** A steeper step between its ends is the edge of a deck or a quay, and not a slope. */
const STEEPEST_GRADE = 0.5
/**
 * In shares of `lifeRangeM`, coming nearer: a model grows inside its mark, the mark shrinks into the
 * model, and the model loses its glow.
 */
const [MODEL_GROWS, MARK_SHRINKS, GLOW_FADES, TRUE_COLORS] = [1.4, 1.25, 1, 0.5]

/** Right, up and ahead. The roof is set in, so that a box reads as a vehicle. */
const CORNERS = [
  [-1, 0, -1],
  [1, 0, -1],
  [1, 0, 1],
  [-1, 0, 1],
  [-0.8, 1, -0.9],
  [0.8, 1, -0.9],
  [0.8, 1, 0.7],
  [-0.8, 1, 0.7],
]
const SIDES = [
  [4, 5, 6, 7],
  [0, 1, 5, 4],
  [1, 2, 6, 5],
  [2, 3, 7, 6],
  [3, 0, 4, 7],
]

function markShape(): BufferGeometry {
  return new BufferGeometry()
    .setAttribute('position', new Float32BufferAttribute(CORNERS.flat(), 3))
    .setIndex(SIDES.flatMap(([a = 0, b = 0, c = 0, d = 0]) => [a, b, c, a, c, d]))
}

const SHADER: SurfaceShader = {
  shared: /* glsl */ `
    varying vec3 vCorner;
    flat varying vec3 vColor;
  `,
  vertex: /* glsl */ `
    ${COPY_GLSL}
    // The least length of a car, as a share of its distance from the eye.
    const float LEAST_ANGLE = 0.007;

    void main() {
      vec4 place = copyField(0); // Its foot, and its heading.
      vec4 body = copyField(1); // Its length, colour, presence and grade.

      float range = isOrthographic ? uMapSize.x * 0.7 : distance(cameraPosition, place.xyz);
      float scale = max(1.0, range * LEAST_ANGLE / 4.5) * body.z;
      vec3 size = body.x > ${LONGEST_CAR_M}.0 ? vec3(1.5, 3.2, body.x * 0.5) : vec3(1.05, 1.6, body.x * 0.5);
      // A long vehicle grows more across than along, or it would cover its whole street.
      size *= vec3(scale, scale, min(scale, max(body.z, scale * 9.0 / body.x)));
      vec3 ahead = vec3(sin(place.w), body.w, -cos(place.w));
      vec3 offset = mat3(cross(ahead, UP), UP, ahead) * (position * size);

      int color = int(body.y);
      vColor = vec3(color >> 16, color >> 8 & 255, color & 255) / 255.0;
      vCorner = position;
      gl_Position = project(place.xyz + offset + UP * 0.2);
    }
  `,
  fragment: /* glsl */ `
    const vec3 HEADLAMP = vec3(1.0, 0.95, 0.8);
    const vec3 TAIL_LAMP = vec3(1.0, 0.15, 0.1);

    void main() {
      bool isRoof = vCorner.y > 0.99;
      vec3 color = vColor * (isRoof ? 1.0 : 0.5 + 0.25 * vCorner.y);
      color = mix(color, HEADLAMP, smoothstep(0.45, 0.8, vCorner.z) * uLamps);
      color = mix(color, TAIL_LAMP, smoothstep(0.55, 0.9, -vCorner.z) * uLamps);
      gl_FragColor = vec4(color, 1.0);
    }
  `,
}

/** Traffic from afar: small boxes with lamps. They glow, and grow with distance, so that the back row sees them. */
export class VehicleMarks {
  readonly copies: Copies

  constructor(meshes: CityMeshes) {
    this.copies = new Copies(meshes, { shape: markShape, shader: SHADER, order: DRAW_ORDER.near })
  }

  /** Adds the marks of those that are far away, and returns those that are near. */
  add(poses: readonly VehiclePose[], around: Surroundings, frame: CityFrame): StandingVehicle[] {
    const { eye } = frame
    const nearM = lifeRangeM(frame)
    const near: StandingVehicle[] = []
    for (const pose of poses) {
      const { east, south, heading, lengthM, color } = pose
      const { road } = around
      const presence = pose.presence * (1 - around.calmAt([east, south]))
      const ahead: PlanePoint = [Math.sin(heading), -Math.cos(heading)]
      const y = road.heightAt([east, south], ahead)
      const rise =
        (road.heightAt(moved([east, south], ahead, lengthM / 2), ahead) - y) / (lengthM / 2)
      const grade = Math.abs(rise) < STEEPEST_GRADE ? rise : 0
      const rangeM = Math.sqrt((east - eye.x) ** 2 + (y - eye.y) ** 2 + (south - eye.z) ** 2)
      const far = rangeM / nearM
      if (far > GLOW_FADES)
        this.copies.add(
          east,
          y,
          south,
          heading,
          lengthM,
          color,
          presence * smoothstep(GLOW_FADES, MARK_SHRINKS, far),
          grade,
        )
      if (far >= MODEL_GROWS) continue
      const [size, glow] = [
        smoothstep(MODEL_GROWS, MARK_SHRINKS, far),
        smoothstep(TRUE_COLORS, GLOW_FADES, far),
      ]
      near.push({
        ...pose,
        presence,
        y,
        grade,
        rangeM,
        size,
        glow,
        role: 'traffic',
        look: scramble(color),
      })
    }
    return near
  }
}
