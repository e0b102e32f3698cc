// The plan's walls, bridges and stops.
import type { BufferGeometry } from 'three'
import type { HeightGrid } from '@/lib/geometry/height-grid'
import { lineLength, offsetLine, subdivide, type Polyline } from '@/lib/geometry/line'
import { pairs } from '@/lib/geometry/lists'
import { clamp, mix } from '@/lib/geometry/numbers'
import { distance, moved, quarterTurn } from '@/lib/geometry/point'
import { edges } from '@/lib/geometry/polygon'
import { raised, type Vertex } from '@/lib/geometry/space'
import { BRIDGE_WIDTH_M, rectangle, WALL_WIDTH_M } from '@/lib/plan/footprints'
import type { PlannedCity } from '@/lib/plan/planned-city'
import { PLACEMENT } from '@/lib/render/city/geometry'
import type { SurfaceShader } from '@/lib/render/city/surface.glsl'
import { FaceList, type FaceValues } from './face-list'

/** Red, green and blue, and how much it shines by itself. */
const FINISH = {
  stone: [0.86, 0.82, 0.74, 0.12],
  timber: [0.82, 0.62, 0.4, 0.2],
  steel: [0.92, 0.93, 0.95, 0.25],
  glass: [0.55, 0.8, 0.9, 0.55],
  lamp: [1, 0.77, 0.42, 1],
}
const STEP_M = 4

/** A cut across a long thing: its lower and upper y at one point of its line. */
type Span = [bottom: number, top: number]

class FixtureMaker {
  constructor(
    private readonly faces: FaceList,
    private readonly ground: HeightGrid,
    private readonly slot: number,
  ) {}

  wall({ line, heightM }: PlannedCity['walls'][number]): void {
    const points = subdivide(line, STEP_M)
    const tops = points.map((point) => this.ground.heightAt(...point) + heightM)
    this.beam(
      points,
      WALL_WIDTH_M,
      tops.map((top) => [top - heightM - 1.5, top - 0.25]),
      'stone',
    )
    this.beam(
      points,
      WALL_WIDTH_M + 0.5,
      tops.map((top) => [top - 0.25, top]),
      'lamp',
    )
  }

  /** A deck that hangs from two arches. */
  bridge({ line }: PlannedCity['bridges'][number]): void {
    const points = subdivide(line, STEP_M)
    const lengthM = lineLength(points)
    const banks = points.map((point) => this.ground.heightAt(...point))
    let travelledM = 0
    const shares = points.map(
      (point, at) => (travelledM += distance(points[at - 1] ?? point, point)) / lengthM,
    )
    const curve = (riseM: number): number[] =>
      shares.map((share, at) => {
        const level = mix(banks[0] ?? 0, banks.at(-1) ?? 0, share)
        return Math.max(level + riseM * 4 * share * (1 - share), banks[at] ?? 0) + 0.5
      })
    const camberM = clamp(lengthM * 0.04, 1, 5)
    const [deck, arch] = [curve(camberM), curve(camberM + clamp(lengthM * 0.13, 3, 28))]

    this.beam(
      points,
      BRIDGE_WIDTH_M,
      deck.map((y) => [y - 0.7, y]),
      'timber',
    )
    for (const side of [-1, 1]) {
      const edge = offsetLine(points, (side * BRIDGE_WIDTH_M) / 2)
      this.beam(
        edge,
        0.35,
        deck.map((y) => [y + 0.7, y + 1.1]),
        'lamp',
      )
      this.beam(
        edge,
        0.8,
        arch.map((y) => [y - 0.5, y + 0.5]),
        'steel',
      )
      for (const [at, point] of edge.entries()) {
        const span: Span = [deck[at] ?? 0, arch[at] ?? 0]
        if (at % 2 === 0)
          this.faces.addSides(rectangle(point, [1, 0], 0.3, 0.3), span, this.values('steel'))
      }
    }
  }

  /** A shelter at the kerb, and a mast with a lamp that shows over the roofs. */
  stop({ at, along, widthM }: PlannedCity['stops'][number]): void {
    const kerb = moved(at, quarterTurn(along), widthM / 2 + 1)
    const y = this.ground.heightAt(...kerb)
    const mast = moved(kerb, along, 11)
    const box = (ring: Polyline, [bottom, top]: Span, finish: keyof typeof FINISH): void =>
      this.faces.addBox(ring, [y + bottom, y + top], this.values(finish))
    box(rectangle(kerb, along, 24, 4.5), [-1.5, 0.4], 'stone')
    box(rectangle(moved(kerb, quarterTurn(along), 1.4), along, 14, 0.3), [0.4, 3.2], 'glass')
    box(rectangle(kerb, along, 16, 4.2), [3.2, 3.6], 'lamp')
    box(rectangle(mast, along, 0.7, 0.7), [0, 24], 'steel')
    box(rectangle(mast, along, 4, 4), [24, 28], 'lamp')
  }

  private beam(line: Polyline, widthM: number, spans: Span[], finish: keyof typeof FINISH): void {
    const [lefts, rights] = [offsetLine(line, -widthM / 2), offsetLine(line, widthM / 2)]
    const cuts = line.map((point, at): Vertex[] => {
      const [left = point, right = point, [bottom, top] = [0, 0]] = [
        lefts[at],
        rights[at],
        spans[at],
      ]
      return [raised(left, bottom), raised(left, top), raised(right, top), raised(right, bottom)]
    })
    const values = this.values(finish)
    for (const [near, far] of pairs(cuts)) {
      const ahead = edges(far)
      edges(near).forEach(([a, b], side) => {
        const [d = a, c = b] = ahead[side] ?? []
        this.faces.add([a, b, c, d], values)
      })
    }
    this.faces.add(cuts[0]?.toReversed() ?? [], values)
    this.faces.add(cuts.at(-1) ?? [], values)
  }

  /** Each corner grows from the ground under it. */
  private values(finish: keyof typeof FINISH): FaceValues {
    return {
      coat: FINISH[finish],
      [PLACEMENT]: ([x, , z]) => [this.slot, this.ground.heightAt(x, z)],
    }
  }
}

export function fixtureMesh(
  { walls, bridges, stops }: PlannedCity,
  ground: HeightGrid,
  slotOf: (part: { id: string }) => number,
): BufferGeometry {
  const faces = new FaceList()
  const makerOf = (part: { id: string }): FixtureMaker =>
    new FixtureMaker(faces, ground, slotOf(part))
  for (const wall of walls) makerOf(wall).wall(wall)
  for (const bridge of bridges) makerOf(bridge).bridge(bridge)
  for (const stop of stops) makerOf(stop).stop(stop)
  return faces.toGeometry()
}

export const FIXTURES: SurfaceShader = {
  shared: /* glsl */ `
    varying vec3 vNormal;
    varying vec3 vShadow;
    varying vec4 vFinish;
    varying float vHaze;
  `,
  vertex: /* glsl */ `
    attribute vec2 ${PLACEMENT};
    attribute vec4 coat;

    void main() {
      Growth growth = growthOf(${PLACEMENT}.x);
      vec3 world = grown(position, ${PLACEMENT}.y, 0.0, growth);
      vNormal = normal;
      vShadow = shadowPoint(world, normal);
      vFinish = vec4(coat.rgb, max(coat.a, growth.glow * growth.glow * 0.7));
      vHaze = hazeAt(world);
      gl_Position = project(world);
    }
  `,
  fragment: /* glsl */ `
    void main() {
      vec3 lit = mix(vFinish.rgb * illumination(vNormal, sunlight(vShadow), 0.9), uHorizon, vHaze);
      gl_FragColor = vec4(mix(lit, vFinish.rgb, vFinish.a), 1.0);
    }
  `,
}
