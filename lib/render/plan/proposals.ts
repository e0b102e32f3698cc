// Translucent shapes that show through whatever is in front of them: proposals, and outlines.
import { Color, type BufferGeometry } from 'three'
import { floorOn, groundUnder } from '@/lib/geometry/footing'
import type { HeightGrid } from '@/lib/geometry/height-grid'
import { lineLength, subdivide, type Polyline } from '@/lib/geometry/line'
import { pairs } from '@/lib/geometry/lists'
import { clamp } from '@/lib/geometry/numbers'
import { moved, type PlanePoint } from '@/lib/geometry/point'
import { centroid, closed, edges, type Ring } from '@/lib/geometry/polygon'
import { raised, type Vertex } from '@/lib/geometry/space'
import { CHANGE_COLORS } from '@/lib/plan/colors'
import { disc, footprintOf, lineOf, rectangle } from '@/lib/plan/footprints'
import type { PlannedCity } from '@/lib/plan/planned-city'
import type { Site } from '@/lib/plan/site'
import type { ChangeKind, Proposal } from '@/lib/protocol/plan'
import { PLACEMENT } from '@/lib/render/city/geometry'
import type { SurfaceShader } from '@/lib/render/city/surface.glsl'
import { FaceList } from './face-list'

const STOP_BEACON_M = 60
const TREE_M = 16

/** Where a corner is in its face, which the shader lights the edges by. */
const QUAD = [
  [0, 0],
  [1, 0],
  [1, 1],
  [0, 1],
]
/** How a face is filled. */
const STYLE = { box: 0, curtain: 1, plain: 2, trace: 3 }
const TRACE_M = 10

class ProposalShape {
  private readonly color: number[]

  constructor(
    private readonly faces: FaceList,
    private readonly ground: HeightGrid,
    private readonly slot: number,
    { color, kind }: Pick<Proposal, 'color' | 'kind'>,
  ) {
    this.color = new Color().setStyle(color ?? CHANGE_COLORS[kind], '').toArray()
  }

  block(ring: Ring, heightM: number): void {
    const floor = floorOn(groundUnder([[ring]], this.ground), heightM)
    for (const [a, b] of edges(ring)) {
      const top = floor + heightM
      this.add([this.on(a), this.on(b), raised(b, top), raised(a, top)], 'box')
    }
    if (ring.length === 4)
      this.add(
        ring.map((corner) => raised(corner, floor + heightM)),
        'box',
      )
  }

  curtain(line: Polyline, heightM: number, style: keyof typeof STYLE = 'curtain'): void {
    for (const [a, b] of pairs(subdivide(line, 15))) {
      this.add([this.on(a), this.on(b), this.on(b, heightM), this.on(a, heightM)], style)
    }
  }

  plot(ring: Ring, hasTrees: boolean): void {
    const middle = centroid(ring)
    const radiusM = lineLength(closed(ring)) / (2 * Math.PI)
    for (const [a, b] of edges(ring)) this.add([this.on(middle), this.on(a), this.on(b)], 'plain')
    this.curtain(closed(ring), clamp(radiusM * 0.3, 8, 20))
    for (let tree = 0; hasTrees && tree < 5; tree++) {
      const angle = tree * 2.4
      this.crown(
        moved(middle, [Math.cos(angle), Math.sin(angle)], radiusM * 0.32 * Math.sqrt(tree)),
      )
    }
  }

  private crown(at: PlanePoint): void {
    for (const [a, b] of edges(rectangle(at, [1, 0], TREE_M * 0.6, TREE_M * 0.6))) {
      this.add(
        [
          this.on(at),
          this.on(a, TREE_M * 0.5),
          this.on(at, TREE_M * 1.3),
          this.on(b, TREE_M * 0.5),
        ],
        'plain',
      )
    }
  }

  private on(point: PlanePoint, heightM = 0): Vertex {
    return raised(point, this.ground.heightAt(...point) + heightM)
  }

  private add(corners: Vertex[], style: keyof typeof STYLE): void {
    this.faces.add(corners, {
      tint: [...this.color, STYLE[style]],
      uv: (_, at) => QUAD[at] ?? [0, 0],
      [PLACEMENT]: ([x, , z]) => [this.slot, this.ground.heightAt(x, z)],
    })
  }
}

export function proposalMesh(
  proposals: readonly Proposal[],
  site: Site,
  ground: HeightGrid,
  slotOf: (proposal: Proposal) => number,
): BufferGeometry {
  const faces = new FaceList()
  for (const proposal of proposals) {
    const shape = new ProposalShape(faces, ground, slotOf(proposal), proposal)
    if ('line' in proposal) {
      shape.curtain(lineOf(proposal, site), 'heightM' in proposal ? proposal.heightM + 10 : 14)
      continue
    }
    const footprint = footprintOf(proposal, site)
    if ('heightM' in proposal) shape.block(footprint, proposal.heightM)
    else if (proposal.kind === 'stop')
      shape.curtain(closed(disc(centroid(footprint), 9)), STOP_BEACON_M)
    else shape.plot(footprint, proposal.kind === 'park' || proposal.kind === 'trees')
  }
  return faces.toGeometry()
}

/** Faint outlines of what has been built among the houses, which would otherwise hide it. */
export function traceMesh(
  { calmed, groves, walls, stops }: PlannedCity,
  ground: HeightGrid,
  slotOf: (part: { id: string }) => number,
): BufferGeometry {
  const faces = new FaceList()
  const trace = (part: { id: string }, kind: ChangeKind, line: Polyline, heightM = TRACE_M): void =>
    new ProposalShape(faces, ground, slotOf(part), { kind }).curtain(line, heightM, 'trace')
  for (const zone of calmed) trace(zone, 'calm', closed(disc(zone.at, zone.radiusM)))
  for (const grove of groves) trace(grove, 'trees', closed(disc(grove.at, grove.radiusM)))
  for (const wall of walls) trace(wall, 'building', wall.line, wall.heightM + 4)
  for (const stop of stops) trace(stop, 'stop', closed(disc(stop.at, 9)), STOP_BEACON_M)
  return faces.toGeometry()
}

/** A proposal's growth is its strength. */
export const PROPOSALS: SurfaceShader = {
  isTranslucent: true,
  shared: /* glsl */ `
    varying vec2 vFace;
    varying vec3 vColor;
    flat varying vec2 vLook; // Its style, and its strength.
  `,
  vertex: /* glsl */ `
    attribute vec2 ${PLACEMENT};
    attribute vec4 tint;

    void main() {
      Growth growth = growthOf(${PLACEMENT}.x);
      float risen = min(growth.now / growth.full * 1.5, 1.0);
      float fresh = max(growth.glow - 0.4, 0.0);
      vFace = uv;
      vColor = mix(tint.rgb, vec3(1.0), fresh);
      vLook = vec2(tint.a, growth.now * (1.0 + fresh));
      gl_Position = project(vec3(position.x, mix(${PLACEMENT}.y, position.y, risen), position.z));
    }
  `,
  fragment: /* glsl */ `
    void main() {
      vec2 pixels = min(vFace, 1.0 - vFace) / max(fwidth(vFace), 1e-5);
      float alpha = 0.3;
      if (vLook.x == ${STYLE.box}.0) {
        alpha = mix(0.95, 0.33, smoothstep(0.3, 1.4, min(pixels.x, pixels.y)));
      } else if (vLook.x != ${STYLE.plain}.0) {
        float foot = vFace.y < 0.5 ? 1.0 - smoothstep(0.8, 1.8, pixels.y) : 0.0;
        alpha = max(0.7 * (1.0 - vFace.y) * (1.0 - vFace.y), 0.95 * foot);
        if (vLook.x == ${STYLE.trace}.0) alpha *= 0.55;
      }
      gl_FragColor = vec4(vColor, min(alpha * vLook.y, 1.0));
    }
  `,
}
