import { Vector2, Vector3 } from 'three'
import { lineLength } from '@/lib/geometry/line'
import { clamp } from '@/lib/geometry/numbers'
import type { Camera } from '@/lib/protocol/camera'
import { mapShare, metres } from '@/lib/protocol/units'
import type { FloodDepths } from '@/lib/render/plan/flood'
import type { PlanScene } from '@/lib/render/plan/plan-scene'
import type { LaidPlan } from '@/lib/render/plan/plan-source'
import { LAND_REACH } from '@/lib/render/terrain/chunk-tree'
import type { Land } from '@/lib/render/terrain/land'
import { FloodLift } from './flood-lift'
import type { CameraSite } from './place-camera'
import { focusOf, placeOf, type Stance } from './stance'
import { CameraStation } from './station'
import { Halt, Journey } from './travel/journey'
import { Obstacles, type TravelledCity } from './travel/obstacles'
import { standingPlace, type StandingPlace } from './travel/standing-place'
import type { CityView } from './view'

/** Where a view's camera is, and what it looks at. */
export interface Vantage {
  eye: Vector3
  focus: Vector3
  /** Over the ground, under it or at its focus, whichever is lower. */
  eyeHeightM: number
}

interface RigParts {
  city: TravelledCity
  land: Land
  plan: Pick<PlanScene, 'lowestAt'>
}

/** A journey starts this long after it is asked for, so that its track can be laid over many frames. */
const LEAD_MS = { least: 250, aMetre: { flown: 0.1, travelled: 0.7 }, most: 3000 }
/** A request may name any place and distance. The camera cuts to one that is further off than this. */
const LONGEST_JOURNEY_M = 100_000
/** In map widths and in metres. A loop over the cells around a far greater number would never end. */
const FARTHEST = 1e9
/** What is built waits for a camera on its way, so that the room sees it rise. */
const GROWTH_WAIT = { share: 0.6, mostMs: 8000, beforeArrivalMs: 2500 }
/** The near plane is as far out as the room around the camera allows, which keeps depths apart. */
const NEAR = { leastM: 0.6, mostM: 6, shareOfRoom: 0.25, roomRadiusM: 12 }

/** Moves a view's camera through a city by the clock, clear of all that stands there. */
export class CameraRig {
  private readonly site: CameraSite
  private readonly pixels = new Vector2(4, 1)
  private readonly lift = new FloodLift()
  private camera: Camera
  private obstacles: Obstacles
  /** The camera first halts, then makes its journey, and then is at its station. */
  private halt: Halt | undefined
  private journey: Journey | undefined
  private station: CameraStation
  private cutMs: number
  private growthStartMs = -Infinity
  /** The last request left the way to the rig. */
  private isDirect = true

  /** Starts at `camera`, with no flight to it. */
  constructor(
    private readonly view: CityView,
    { city, land, plan }: RigParts,
    wanted: Camera,
    nowMs: number,
  ) {
    const camera = (this.camera = bounded(wanted))
    const { manifest, airspace } = city
    const lowestAt = (x: number, z: number): number =>
      Math.max(
        airspace.lowestAt(x, z),
        plan.lowestAt(x, z),
        this.obstacles.lowestOverFixtures([x, z]),
      )
    this.site = { manifest, airspace: { lowestAt }, land }
    this.obstacles = new Obstacles(city, land)
    this.station = new CameraStation(view, this.site, camera, this.placeFor(camera))
    this.cutMs = nowMs
  }

  flyTo(wanted: Camera, nowMs: number): void {
    const { camera: before, isDirect: wasDirect } = this
    const camera = (this.camera = bounded(wanted))
    const place = this.placeFor(camera)
    const { from, via = [], along, seconds } = camera
    this.isDirect = !from && via.length === 0 && (place !== undefined || !along)
    // A journey that still leads the right way goes on, and the move follows it. Otherwise a slider
    // or a touch table would halt it again and again, and the camera would never arrive.
    const isOnItsWay = !this.isTravelling(nowMs) || (wasDirect && along === before.along)
    if (seconds === 0 || this.view.spanScale === null) this.cutTo(place, nowMs)
    else if (this.isDirect && isOnItsWay && this.station.reaches(place)) {
      this.station.moveTo(camera, place, Math.max(0, nowMs - this.arrivalMs))
    } else this.setOff(camera, place, nowMs)
  }

  /**
   * Call before each frame. It keeps the camera clear of the plan, and returns how long what is new
   * in that should wait before it rises.
   */
  followPlan(plan: LaidPlan | undefined, nowMs: number): number {
    const before = this.obstacles
    if (plan && plan.city !== before.plan?.city) {
      this.obstacles = new Obstacles(before.city, before.land, plan)
      const givesWay = this.giveWay(before, nowMs)
      const leftMs = this.msLeft(nowMs)
      const { share, mostMs, beforeArrivalMs } = GROWTH_WAIT
      const isAwaited = givesWay || this.camera.standOff !== undefined
      this.growthStartMs =
        nowMs + (isAwaited ? leftMs - beforeArrivalMs : Math.min(leftMs * share, mostMs))
    }
    this.journey?.prepare()
    return Math.max(0, this.growthStartMs - nowMs)
  }

  /** Call before each frame. It keeps a standing camera over the water at its place. */
  followFlood(depths: FloodDepths | undefined, nowMs: number): void {
    const { station, obstacles, journey } = this
    const journeyMs = journey && ((): number => this.msLeft(nowMs))
    this.lift.follow(depths, { place: station.place, obstacles }, nowMs, journeyMs)
  }

  /** Aims the view. Any time from the last move's on will do, in any order. */
  aim(pixels: Vector2, nowMs: number): Vantage {
    this.pixels.copy(pixels)
    return this.take(this.stanceAt(nowMs), pixels)
  }

  /** Aims the view as it will be `laterMs` after the move has ended. It need not know the way there. */
  aimAtDestination(pixels: Vector2, nowMs: number, laterMs = 0): Vantage {
    const ms = this.isTravelling(nowMs) ? 0 : nowMs - this.arrivalMs
    const stance = this.station.at(ms + this.station.flight.msLeft(ms) + laterMs, pixels)
    return this.take(this.lifted(stance, Infinity), pixels)
  }

  stanceAt(nowMs: number): Stance {
    const { halt, journey } = this
    const isHalting = halt && journey && nowMs <= journey.startMs
    return this.lifted(isHalting ? halt.at(nowMs) : this.motion()(nowMs), nowMs)
  }

  groundAt(x: number, z: number): number {
    return this.site.land.heightAt(x, z)
  }

  /** The height of the roof at a place, or of the ground. */
  topAt(x: number, z: number): number {
    return this.obstacles.shownAt([x, z])
  }

  /** Until it is there. An orbit does not count. */
  msLeft(nowMs: number): number {
    const ms = nowMs - this.arrivalMs
    return Math.max(-ms, this.station.flight.msLeft(ms))
  }

  isMoving(nowMs: number): boolean {
    if (this.view.spanScale === null) return false
    if (this.isTravelling(nowMs) || this.lift.isMoving(nowMs)) return true
    return this.station.flight.isMoving(nowMs - this.arrivalMs)
  }

  private get arrivalMs(): number {
    return this.journey?.endMs ?? this.cutMs
  }

  private isTravelling(nowMs: number): boolean {
    return this.journey?.isOver(nowMs) === false
  }

  private lifted(stance: Stance, nowMs: number): Stance {
    return { ...stance, y: stance.y + this.lift.metresAt(nowMs) }
  }

  private placeFor(camera: Camera): StandingPlace | undefined {
    return camera.eye === undefined ? undefined : standingPlace(camera, camera.eye, this.obstacles)
  }

  /** What the camera does once it has halted. It stays the same whatever is asked for later. */
  private motion(): (nowMs: number) => Stance {
    const { journey, station, arrivalMs, pixels } = this
    return (nowMs) =>
      journey && nowMs < arrivalMs
        ? journey.at(nowMs, station.at(0, pixels))
        : station.at(nowMs - arrivalMs, pixels)
  }

  private cutTo(place: StandingPlace | undefined, nowMs: number): void {
    this.halt = this.journey = undefined
    this.station = new CameraStation(this.view, this.site, this.camera, place)
    this.cutMs = nowMs
  }

  private setOff(camera: Camera, place: StandingPlace | undefined, nowMs: number): void {
    const { view, site } = this
    const waiting = this.journey && nowMs <= this.journey.startMs ? this.halt : undefined
    const halt = (this.halt = waiting ?? new Halt(this.motion(), nowMs, this.obstacles))
    this.station = new CameraStation(view, site, camera, place)

    const [start, end] = [halt.at(halt.endMs), this.station.at(0, this.pixels)]
    const obstacles = this.obstacles.leaving(start)
    const via = camera.via?.map((stop) => obstacles.toMetres(stop)) ?? []
    const lengthM = lineLength([placeOf(start), ...via, placeOf(end)])
    const isWithinReach = lengthM + Math.abs(end.y - start.y) < LONGEST_JOURNEY_M
    if (!isWithinReach) return this.cutTo(place, nowMs)

    const { least, aMetre, most } = LEAD_MS
    const leadMs = Math.min(most, least + lengthM * aMetre[camera.along ? 'travelled' : 'flown'])
    const startMs = Math.max(halt.endMs, nowMs + leadMs)
    this.journey = new Journey({ start, end, camera, view, obstacles }, startMs)
  }

  /** Finds another place or another way, if the plan has taken the camera's. Returns whether it had to. */
  private giveWay(before: Obstacles, nowMs: number): boolean {
    const { obstacles, station, camera } = this
    const { place: was } = station
    const isBuiltOver = was && obstacles.plannedNear(was.at, NEAR.leastM) > was.y - NEAR.leastM
    const place =
      isBuiltOver || obstacles.footprints !== before.footprints ? this.placeFor(camera) : was
    const journey = this.isTravelling(nowMs) ? this.journey : undefined
    if (station.reaches(place) && !journey?.isBarredBy(obstacles)) return false

    // The first plan that a view gets was there all along.
    if (!before.plan && !journey) this.cutTo(place, nowMs)
    else if (journey && nowMs <= journey.startMs) this.setOff(camera, place, nowMs)
    else this.setOff({ ...camera, from: undefined, via: undefined }, place, nowMs)
    return true
  }

  private take(stance: Stance, pixels: Vector2): Vantage {
    const { view, obstacles } = this
    const { manifest } = obstacles.city
    const [place, focus] = [placeOf(stance), focusOf(stance)]
    const [groundY, focusY] = [obstacles.groundAt(place), obstacles.groundAt(focus)]

    const roomM = stance.y - Math.max(groundY, obstacles.topNear(place, NEAR.roomRadiusM))
    const near = clamp(roomM * NEAR.shareOfRoom, NEAR.leastM, NEAR.mostM)
    const landM =
      manifest.format === 1
        ? 2 * (manifest.widthM + manifest.heightM)
        : manifest.widthM * LAND_REACH
    const far = 2 * (Math.hypot(stance.x, stance.y, stance.z) + landM)
    view.aim(stance, { manifest, depthRange: [near, far] }, pixels)

    const eye = view.camera.position
    return {
      eye,
      focus: new Vector3(focus[0], focusY, focus[1]),
      eyeHeightM: eye.y - Math.min(groundY, focusY),
    }
  }
}

function bounded(camera: Camera): Camera {
  const { u, v, span, distance } = camera
  const near = (far: number): number => clamp(far, -FARTHEST, FARTHEST)
  return {
    ...camera,
    u: mapShare(near(u)),
    v: mapShare(near(v)),
    span: near(span),
    distance: distance && metres(near(distance)),
  }
}
