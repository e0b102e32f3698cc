import { Document, NodeIO } from '@gltf-transform/core'

/** The faces of a house, facing out, with z up. With `ridge`, its roof is gabled along x. */
export function house([x, y, z], [width, depth, eaves], ridge = undefined) {
  const at = (u, v, up) => [x + u * width, y + v * depth, z + up]
  const plan = [
    [0, 0],
    [1, 0],
    [1, 1],
    [0, 1],
  ]
  const floor = plan.toReversed().map(([u, v]) => at(u, v, 0))
  const walls = plan.map((a, index) => {
    const b = plan[(index + 1) % 4]
    const gable = ridge && a[0] === b[0] ? [at(a[0], 0.5, ridge)] : []
    return [at(...a, 0), at(...b, 0), at(...b, eaves), ...gable, at(...a, eaves)]
  })
  const roofs = ridge
    ? [
        [at(0, 0, eaves), at(1, 0, eaves), at(1, 0.5, ridge), at(0, 0.5, ridge)],
        [at(1, 1, eaves), at(0, 1, eaves), at(0, 0.5, ridge), at(1, 0.5, ridge)],
      ]
    : [plan.map(([u, v]) => at(u, v, eaves))]
  return [floor, ...walls, ...roofs]
}

export const sheet = ([x, y, z], [width, depth]) => [
  [
    [x, y, z],
    [x + width, y, z],
    [x + width, y + depth, z],
    [x, y + depth, z],
  ],
]

const TRANSFORM = { scale: [0.01, 0.01, 0.01], translate: [674_000, 6_580_000, 0] }

/** Objects whose `lods` hold faces, in metres from SWEREF 99 TM's 674000, 6580000. */
export function cityObjects(objects) {
  const vertices = []
  const indexed = (face) => [
    face.map((corner) => vertices.push(corner.map((metres) => Math.round(metres * 100))) - 1),
  ]
  const entries = Object.entries(objects).map(([id, { lods = {}, ...object }]) => {
    const geometry = Object.entries(lods).map(([lod, faces]) =>
      Number(lod) === 1
        ? { type: 'Solid', lod, boundaries: [faces.map(indexed)] }
        : { type: 'MultiSurface', lod, boundaries: faces.map(indexed) },
    )
    return [id, { type: 'Building', geometry, ...object }]
  })
  return { CityObjects: Object.fromEntries(entries), vertices }
}

export function cityJson(objects, more = {}) {
  const metadata = { referenceSystem: 'https://www.opengis.net/def/crs/EPSG/0/5845' }
  return JSON.stringify({
    type: 'CityJSON',
    version: '2.0',
    transform: TRANSFORM,
    metadata,
    ...cityObjects(objects),
    ...more,
  })
}

/** Meshes of convex `faces` with z up, which `turn` may write another way. */
export function glb(meshes, turn = (corner) => corner, translation = [0, 0, 0]) {
  const document = new Document()
  const buffer = document.createBuffer()
  const root = document.createNode().setTranslation(translation)
  document.createScene().addChild(root)
  for (const { faces, name, color } of meshes) {
    const corners = faces.flatMap((face) =>
      face.slice(2).flatMap((last, at) => [face[0], face[at + 1], last]),
    )
    const positions = document
      .createAccessor()
      .setType('VEC3')
      .setBuffer(buffer)
      .setArray(Float32Array.from(corners.flatMap(turn)))
    const primitive = document.createPrimitive().setAttribute('POSITION', positions)
    if (color) primitive.setMaterial(document.createMaterial().setBaseColorFactor([...color, 1]))
    root.addChild(document.createNode(name).setMesh(document.createMesh().addPrimitive(primitive)))
  }
  return new NodeIO().writeBinary(document)
}
