import { Sphere, type Vector3 } from 'three'
import { clamp, smoothstep } from '@/lib/geometry/numbers'
import { moved, type PlanePoint } from '@/lib/geometry/point'
import { DRAW_ORDER, type CityMeshes } from '@/lib/render/city/city-meshes'
import type { CityFrame } from '@/lib/render/city/city-part'
import type { ContactShadows } from '@/lib/render/life/contact-shadows'
import { Copies } from '@/lib/render/life/copies'
import { CAR_SHADER, CAR_WADE_M, COACH_SHADER } from './vehicle-shaders'
import { CAR, COACH, vehicleShape } from './vehicle-shapes'
import type { VehiclePose } from './vehicles'

export const LONGEST_CAR_M = 8
/** A car of fewer pixels in length is drawn with fewer faces. */
const FINE_PIXELS = 45
const ROLES = ['parked', 'madeUp', 'traffic'] as const

/** A vehicle on its road, near enough to be seen as it is. */
export interface StandingVehicle extends VehiclePose {
  y: number
  /** The road's rise for each metre ahead. */
  grade: number
  role: (typeof ROLES)[number]
  rangeM: number
  /** From 0 to 1: far away, it shrinks to nothing. */
  size: number
  /** From 0 to 1: how far it has the plain, bright colour of a mark. */
  glow: number
  /** From 0 to 1. It picks the shape of a car. */
  look: number
}

const bodyOf = ({ lengthM }: VehiclePose): typeof CAR => (lengthM > LONGEST_CAR_M ? COACH : CAR)

/** How far a place is past a vehicle's ends, and past its sides. */
function gapsM(vehicle: VehiclePose, [x, z]: PlanePoint): [along: number, across: number] {
  const [east, south] = [x - vehicle.east, z - vehicle.south]
  const [sin, cos] = [Math.sin(vehicle.heading), Math.cos(vehicle.heading)]
  return [
    Math.max(0, Math.abs(east * sin - south * cos) - vehicle.lengthM / 2),
    Math.max(0, Math.abs(east * cos + south * sin) - bodyOf(vehicle).halfWidthM),
  ]
}

export const gapM = (vehicle: VehiclePose, place: PlanePoint): number =>
  Math.hypot(...gapsM(vehicle, place))

/** From 0 to 1. One that would drive through the audience dissolves well before it gets there. */
export function clearOfEye(vehicle: StandingVehicle, eye: Vector3): number {
  const [alongM, acrossM] = gapsM(vehicle, [eye.x, eye.z])
  const overM = Math.max(0, eye.y - vehicle.y - bodyOf(vehicle).heightM, vehicle.y - eye.y)
  if (vehicle.role === 'parked') return smoothstep(0.6, 0.8, Math.hypot(alongM, acrossM, overM))
  return Math.max(
    smoothstep(3, 9, alongM),
    smoothstep(0.4, 0.55, acrossM),
    smoothstep(1.6, 2.2, overM),
  )
}

/** Nothing brakes, so of two that would drive through each other, the shorter dissolves. */
export function givingWay(vehicles: readonly StandingVehicle[]): StandingVehicle[] {
  const moving = vehicles.filter(({ role }) => role !== 'parked')
  const precedes = (a: StandingVehicle, b: StandingVehicle): boolean =>
    (a.lengthM - b.lengthM || a.look - b.look || a.east - b.east) > 0
  return vehicles.map((vehicle) => {
    let { presence } = vehicle
    for (const other of vehicle.role === 'parked' ? [] : moving) {
      if (Math.abs(other.rangeM - vehicle.rangeM) > other.lengthM || !precedes(other, vehicle))
        continue
      const ahead: PlanePoint = [Math.sin(vehicle.heading), -Math.cos(vehicle.heading)]
      const ends = [-0.35, 0, 0.35].map((share) =>
        moved([vehicle.east, vehicle.south], ahead, share * vehicle.lengthM),
      )
      const gap =
        Math.min(...ends.map((end) => gapM(other, end))) + Math.abs(other.y - vehicle.y) / 3
      presence *= 1 - other.presence * smoothstep(1.4, 0.8, gap)
    }
    return { ...vehicle, presence }
  })
}

/** Draws vehicles at their true size. */
export class VehicleModels {
  private readonly copies: Record<Parameters<typeof vehicleShape>[0], Copies>

  constructor(
    meshes: CityMeshes,
    private readonly shadows: ContactShadows,
  ) {
    const copiesOf = (kind: keyof typeof this.copies): Copies =>
      new Copies(meshes, {
        shape: () => vehicleShape(kind),
        shader: kind === 'coach' ? COACH_SHADER : CAR_SHADER,
        order: DRAW_ORDER.near,
      })
    this.copies = { car: copiesOf('car'), farCar: copiesOf('farCar'), coach: copiesOf('coach') }
  }

  /** Returns a value that differs whenever the picture of them does. */
  show(vehicles: readonly StandingVehicle[], frame: CityFrame): unknown {
    const bounds = new Sphere()
    for (const vehicle of vehicles) {
      const { east: x, y, south: z, heading, lengthM, color, size, glow, look, role } = vehicle
      const { halfWidthM, heightM } = bodyOf(vehicle)
      const presence = vehicle.presence * clearOfEye(vehicle, frame.eye)
      bounds.center.set(x, y + 1, z)
      bounds.radius = lengthM
      if (presence === 0 || !frame.sees(bounds)) continue

      const isFine = lengthM / frame.pixelM(vehicle.rangeM) > FINE_PIXELS
      const copies = this.copies[lengthM > LONGEST_CAR_M ? 'coach' : isFine ? 'car' : 'farCar']
      const grade = clamp(vehicle.grade, -0.3, 0.3)
      // Its shadow and its beams may still reach round the corner.
      if (!frame.isHidden(bounds))
        copies.add(
          x,
          y,
          z,
          heading,
          lengthM,
          color,
          presence,
          grade,
          size,
          glow,
          look,
          ROLES.indexOf(role),
        )
      const box = {
        halfWidthM: halfWidthM * size,
        halfLengthM: (lengthM / 2) * size,
        heightM: heightM * size * 0.8,
      }
      this.shadows.add({
        ...box,
        x,
        y,
        z,
        heading,
        presence: presence * size * (1 - glow),
        hasBeams: role !== 'parked',
        wadeM: CAR_WADE_M,
      })
    }
    return Object.values(this.copies).map((copies) => copies.show())
  }

  dispose(): void {
    for (const copies of Object.values(this.copies)) copies.dispose()
  }
}
