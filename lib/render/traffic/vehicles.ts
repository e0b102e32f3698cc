import { BufferAttribute, BufferGeometry, DataTexture, FloatType, RGBAFormat } from 'three'
import { MAX_VEHICLES } from '@/lib/protocol/live'
import { Decks } from './decks'
import type { VehiclePose } from './motion'

/** Each vehicle has two texels: its place and heading, then its length, colour and presence. */
export const VEHICLES_A_ROW = 100
const FLOATS_A_VEHICLE = 8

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
  private readonly decks: Decks
  private shown = 0

  constructor(roofs: BufferGeometry) {
    this.decks = new Decks(roofs)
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
    const { values, decks } = this
    const count = Math.min(poses.length, MAX_VEHICLES)
    let isChanged = count !== this.shown
    for (const [at, pose] of poses.slice(0, count).entries()) {
      const { east, south, heading, lengthM, color, presence } = pose
      const fields = [east, decks.heightAt(east, south), south, heading, lengthM, color, presence]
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
