import type { BufferGeometry } from 'three'
import { SURFACES, type SurfaceName } from '@/lib/protocol/mesh-tiles'
import type { ChosenBlock, StructureForm } from './block-tree'
import {
  addPoint,
  addRoofs,
  addWalls,
  anchorsOf,
  CASTER,
  copyPlaces,
  POINT,
  ROOF,
  slopes,
  WALL,
} from './block-vertices'
import { BOX_SPANS, boxOf, CROSSED_WALLS } from './boxes'
import type { MeshSpan, SourceMesh } from './source-mesh'
import type { Structure } from './structures'
import { GONE_AT, goneAtM, inThinningOrder } from './thinning'
import { floats, totalOf, VertexWriter } from './vertex-writer'

export type BlockGeometries = Partial<Record<SurfaceName | 'sprites' | 'dots', BufferGeometry>>
type SurfaceSpans = Record<SurfaceName, MeshSpan>

/** What is drawn of a block, with each of its members in its simplest form. */
export function blockMesh(mesh: SourceMesh, { block, toleranceM }: ChosenBlock): BlockGeometries {
  const forms: Record<StructureForm, Structure[]> = {
    whole: [],
    box: [],
    wings: [],
    sprite: [],
    dot: [],
  }
  for (const member of block.members) forms[block.formOf(member, toleranceM)].push(member)
  const spans: SurfaceSpans[] = [...forms.whole, ...forms.box.map(() => BOX_SPANS)]
  const roofs = new VertexWriter(ROOF, totalOf(spans.map((each) => each.roofs)))
  const walls = new VertexWriter(WALL, totalOf(spans.map((each) => each.walls)))
  const sprites = new VertexWriter(POINT, {
    vertices: forms.sprite.length + 2 * forms.wings.length,
    indices: 0,
  })
  const dots = new VertexWriter(
    { ...POINT, [GONE_AT]: floats(1) },
    { vertices: forms.dot.length, indices: 0 },
  )

  for (const member of forms.whole) {
    addRoofs(roofs, mesh.roofs, member.roofs, member, false)
    addWalls(walls, mesh.walls, member.walls, member, anchorsOf(mesh.roofs, member))
  }
  for (const member of forms.box) {
    const box = boxOf(member, mesh)
    addRoofs(roofs, box.roofs, BOX_SPANS.roofs, member, slopes(mesh.roofs, member.roofs.typical))
    addWalls(walls, box.walls, BOX_SPANS.walls, member, anchorsOf(mesh.roofs, member))
  }
  for (const member of forms.wings) {
    const { long, short } = member.standIn?.wings ?? {}
    for (const wing of [long, short]) addPoint(sprites, mesh, member, wing, long)
  }
  for (const member of forms.sprite) addPoint(sprites, mesh, member)
  for (const member of inThinningOrder(forms.dot)) {
    dots.fill(GONE_AT, dots.count, 1, [goneAtM(member)])
    addPoint(dots, mesh, member)
  }
  const { sphere } = block
  return {
    roofs: roofs.toGeometry(sphere),
    walls: walls.toGeometry(sphere),
    sprites: sprites.toGeometry(sphere),
    dots: dots.toGeometry(sphere),
  }
}

const CROSSED_SPANS = { ...BOX_SPANS, walls: CROSSED_WALLS }

/** What casts a block's shadows. Seen from straight above, it needs no walls. */
export function casterMesh(
  mesh: SourceMesh,
  { block, toleranceM }: ChosenBlock,
  hasWalls: boolean,
): BlockGeometries {
  const names = SURFACES.filter((name) => hasWalls || name === 'roofs')
  const spansOf = (member: Structure): SurfaceSpans => {
    const form = block.formOf(member, toleranceM)
    return form === 'whole' || form === 'wings'
      ? member
      : form === 'box'
        ? BOX_SPANS
        : CROSSED_SPANS
  }
  const out = new VertexWriter(
    CASTER,
    totalOf(names.flatMap((name) => block.members.map((member) => spansOf(member)[name]))),
  )
  for (const member of block.members) {
    const spans = spansOf(member)
    const source = spans === member ? mesh : boxOf(member, mesh, spans === CROSSED_SPANS)
    for (const name of names) {
      copyPlaces(out, source[name], spans[name])
      out.addSpan(source[name], spans[name])
    }
  }
  return { roofs: out.toGeometry(block.sphere) }
}
