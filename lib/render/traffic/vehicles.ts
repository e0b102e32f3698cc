import { BufferAttribute, BufferGeometry, DataTexture, FloatType, RGBAFormat } from 'three'
import { moved, type PlanePoint } from '@/lib/geometry/point'
import { MAX_VEHICLES } from '@/lib/protocol/live'
import type { SurfaceShader } from '@/lib/render/city/surface.glsl'
import type { RoadSurface } from './road-surface'

/** One vehicle at one instant, in the map's metres. */
export interface VehiclePose {
  east: number
  south: number
  /** Radians, by the compass. */
  heading: number
  lengthM: number
  /** As 0xRRGGBB. */
  color: number
  /** From 0 to 1, as it comes and goes. */
  presence: number
}

export interface VehicleMotion {
  posesAt(nowMs: number): readonly VehiclePose[]
  isMoving(nowMs: number): boolean
}

export const FULL_TURN = 2 * Math.PI

export const headingOf = (east: number, south: number): number => Math.atan2(east, -south)

/** Each vehicle has two texels: its place and heading, then its length, colour, presence and grade. */
const VEHICLES_A_ROW = 100
const FLOATS_A_VEHICLE = 8
/** A steeper step between its ends is the edge of a deck or a quay, and not a slope. */
const STEEPEST_GRADE = 0.5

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
const FACES = SIDES.flatMap(([a = 0, b = 0, c = 0, d = 0]) => [a, b, c, a, c, d])

/**
 * All vehicles as one mesh and one draw call, placed by a texture. They are not instances, because
 * software WebGL pays for each of those as for a draw call.
 */
export class Vehicles {
  /** Differs whenever the picture of them may. */
  revision = 0
  readonly geometry = new BufferGeometry()
  private readonly values = new Float32Array(MAX_VEHICLES * FLOATS_A_VEHICLE)
  private readonly texture = new DataTexture(
    this.values,
    VEHICLES_A_ROW * 2,
    MAX_VEHICLES / VEHICLES_A_ROW,
    RGBAFormat,
    FloatType,
  )
  readonly uniforms = { uVehicles: { value: this.texture } }
  private shown = 0

  constructor(private readonly road: RoadSurface) {
    const corners = CORNERS.flat()
    const position = Float32Array.from(
      { length: MAX_VEHICLES * corners.length },
      (_, at) => corners[at % corners.length] ?? 0,
    )
    const index = Uint16Array.from(
      { length: MAX_VEHICLES * FACES.length },
      (_, at) => Math.floor(at / FACES.length) * CORNERS.length + (FACES[at % FACES.length] ?? 0),
    )
    this.geometry.setAttribute('position', new BufferAttribute(position, 3))
    this.geometry.setIndex(new BufferAttribute(index, 1))
  }

  place(poses: readonly VehiclePose[]): void {
    const { values, road } = this
    const count = Math.min(poses.length, MAX_VEHICLES)
    let isChanged = count !== this.shown
    for (const [at, pose] of poses.slice(0, count).entries()) {
      const { east, south, heading, lengthM, color, presence } = pose
      const ahead: PlanePoint = [Math.sin(heading), -Math.cos(heading)]
      const y = road.heightAt([east, south], ahead)
      const rise =
        (road.heightAt(moved([east, south], ahead, lengthM / 2), ahead) - y) / (lengthM / 2)
      const grade = Math.abs(rise) < STEEPEST_GRADE ? rise : 0
      const fields = [east, y, south, heading, lengthM, color, presence, grade]
      const first = at * FLOATS_A_VEHICLE
      isChanged ||= fields.some((value, field) => Math.fround(value) !== values[first + field])
      values.set(fields, first)
    }
    if (!isChanged) return
    this.shown = count
    this.geometry.setDrawRange(0, count * FACES.length)
    this.texture.needsUpdate = true
    this.revision++
  }

  dispose(): void {
    this.texture.dispose()
  }
}

/** Small boxes with lamps. They glow, and grow with distance, so that the back row sees them. */
export const VEHICLES: SurfaceShader = {
  shared: /* glsl */ `
    varying vec3 vCorner;
    flat varying vec3 vColor;
  `,
  vertex: /* glsl */ `
    uniform sampler2D uVehicles;

    // The least length of a car, as a share of its distance from the eye.
    const float LEAST_ANGLE = 0.007;

    void main() {
      int vehicle = gl_VertexID / 8;
      ivec2 texel = ivec2(vehicle % ${VEHICLES_A_ROW} * 2, vehicle / ${VEHICLES_A_ROW});
      vec4 place = texelFetch(uVehicles, texel, 0);
      vec4 body = texelFetch(uVehicles, texel + ivec2(1, 0), 0);

      float range = isOrthographic ? uMapSize.x * 0.7 : distance(cameraPosition, place.xyz);
      float scale = max(1.0, range * LEAST_ANGLE / 4.5) * body.z;
      vec3 size = body.x > 8.0 ? vec3(1.5, 3.2, body.x * 0.5) : vec3(1.05, 1.6, body.x * 0.5);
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
