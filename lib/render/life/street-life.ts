import { smoothstep } from '@/lib/geometry/numbers'
import type { PlannedCity } from '@/lib/plan/planned-city'
import type { CityFrame, CityPart, PartSetup } from '@/lib/render/city/city-part'
import { VehicleMarks } from '@/lib/render/traffic/vehicle-marks'
import { gapM, givingWay, VehicleModels } from '@/lib/render/traffic/vehicle-models'
import type { VehiclePose } from '@/lib/render/traffic/vehicles'
import { Tween } from '@/lib/twin/tween'
import { AmbientTraffic } from './ambient-traffic'
import { ContactShadows } from './contact-shadows'
import { Figures } from './people/figures'
import { People } from './people/people'
import { Rain } from './rain'
import { Surroundings, type GrownShare } from './routes/surroundings'
import { Trees } from './trees/trees'

const HANDOVER_MS = 800

/** What lives and moves between the buildings. */
export class StreetLife implements CityPart {
  readonly rain: Rain
  private readonly trees: Trees
  private readonly around: Surroundings
  private readonly people: People
  private readonly ambient: AmbientTraffic
  private readonly shadows: ContactShadows
  private readonly figures: Figures
  private readonly models: VehicleModels
  private readonly marks: VehicleMarks
  private traffic: readonly VehiclePose[] = []
  /** Made-up cars leave the lanes to the show's own traffic, so that nobody takes them for it. */
  private driving?: { hasTraffic: boolean; fade: Tween<'share'> }

  constructor(setup: PartSetup, seed = 1) {
    const { meshes } = setup
    this.trees = new Trees(setup)
    this.rain = new Rain(setup)
    this.around = new Surroundings(setup.city, setup.land)
    this.people = new People(this.around, seed)
    this.ambient = new AmbientTraffic(this.around, seed)
    this.shadows = new ContactShadows(meshes)
    this.figures = new Figures(meshes, this.shadows)
    this.models = new VehicleModels(meshes, this.shadows)
    this.marks = new VehicleMarks(meshes)
  }

  /** Whether people or cars of its own making may be in view, so that every frame differs. */
  get isPeopled(): boolean {
    return this.people.areNear || this.ambient.isNear
  }

  /** Whether it wants another frame for what never comes to rest. */
  get hasAmbientMotion(): boolean {
    return this.isPeopled || this.rain.isFalling
  }

  showPlan(plan: PlannedCity, slotOf: (part: { id: string }) => number, grown: GrownShare): void {
    this.trees.showPlan(plan, slotOf)
    this.around.follow(plan, grown)
  }

  placeVehicles(poses: readonly VehiclePose[]): void {
    this.traffic = poses
  }

  fit(frame: CityFrame): unknown {
    this.trees.fit(frame)
    const rain = this.rain.fit(frame)
    const vehicles = givingWay([
      ...this.marks.add(this.traffic, this.around, frame),
      ...this.ambient.inView(frame, this.drivingShare(frame.nowMs)),
    ])
    const moving = vehicles.filter(({ role }) => role !== 'parked')
    const people = this.people.inView(frame, rain)
    for (const person of people)
      for (const vehicle of moving) {
        // Nobody waits at a crossing, so whoever a vehicle would hit dissolves for that moment.
        if (Math.abs(vehicle.rangeM - person.rangeM) > vehicle.lengthM) continue
        person.presence *= 1 - vehicle.presence * smoothstep(0.6, 0, gapM(vehicle, person.at))
      }
    const shown = [this.figures.show(people, frame, rain), this.models.show(vehicles, frame)]
    return [rain, shown, this.marks.copies.show(), this.shadows.copies.show()]
  }

  isMoving(nowMs: number): boolean {
    return this.rain.isMoving(nowMs)
  }

  dispose(): void {
    const { trees, rain, figures, models, marks, shadows } = this
    for (const part of [trees, rain, figures, models, marks.copies, shadows.copies]) part.dispose()
  }

  private drivingShare(nowMs: number): number {
    const hasTraffic = this.traffic.length > 0
    const goal = { share: hasTraffic ? 0 : 1 }
    const driving = (this.driving ??= { hasTraffic, fade: new Tween(goal) })
    if (hasTraffic !== driving.hasTraffic) driving.fade.moveTo(goal, nowMs, HANDOVER_MS)
    driving.hasTraffic = hasTraffic
    return driving.fade.at(nowMs).share
  }
}
