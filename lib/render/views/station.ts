import type { Vector2 } from 'three'
import { distance } from '@/lib/geometry/point'
import type { Camera } from '@/lib/protocol/camera'
import { degrees, metres } from '@/lib/protocol/units'
import { Flight, type FramedCamera } from '@/lib/twin/flight'
import { movingPose, placeCamera, type CameraSite } from './place-camera'
import { STREET_REACH_M, type Stance } from './stance'
import type { StandingPlace } from './travel/standing-place'
import type { CityView } from './view'

/**
 * What a camera does when it is on no journey. In the air it flies from one point of view to the
 * next, and in a standing place it turns on the spot. Its clock starts at 0.
 */
export class CameraStation {
  readonly flight: Flight
  private readonly reachM: number

  constructor(
    private readonly view: CityView,
    private readonly site: CameraSite,
    camera: Camera,
    readonly place: StandingPlace | undefined,
  ) {
    const { widthM, heightM } = site.manifest
    const spanM = metres(widthM * (view.spanScale ?? 1))
    this.flight = new Flight(this.framed(camera, place), spanM, 0)
    const target = [(camera.u - 0.5) * widthM, (camera.v - 0.5) * heightM] as const
    this.reachM = place && camera.standOff ? distance(place.at, [...target]) : STREET_REACH_M
  }

  /** Whether it can get to `place` by itself. */
  reaches(place: StandingPlace | undefined): boolean {
    if (!place || !this.place) return place === this.place
    return distance(place.at, this.place.at) + Math.abs(place.y - this.place.y) < 0.01
  }

  moveTo(camera: Camera, place: StandingPlace | undefined, ms: number): void {
    this.flight.flyTo(this.framed(camera, place), ms)
  }

  at(ms: number, pixels: Vector2): Stance {
    const { view, place, reachM } = this
    const pose = movingPose(this.flight, ms)
    if (!place) {
      const pitch = degrees(view.limitPitch?.(pose.pitch, pixels) ?? pose.pitch)
      return placeCamera({ ...pose, pitch }, this.site)
    }
    const [x, z] = place.at
    return { x, y: place.y, z, heading: pose.heading, pitch: pose.altitude, standing: 1, reachM }
  }

  private framed(camera: Camera, place: StandingPlace | undefined): FramedCamera {
    if (!place) return this.view.frame?.(camera) ?? camera
    const altitude = this.view.standingPitch(camera.eye ?? 0, camera.lookUp ?? 0)
    // A turn on the spot takes the time that it needs, however few `seconds` it is given.
    return { ...camera, heading: degrees(place.heading), pitch: degrees(0), altitude, gentle: true }
  }
}
