import fc from 'fast-check'
import { BoxGeometry, BufferGeometry, PlaneGeometry, Triangle, Vector3 } from 'three'
import { expect, test } from 'vitest'
import { TessellatedMesh } from './tessellated-mesh'

function piecesOf({ geometry }) {
  const { index, drawRange, attributes } = geometry
  return Array.from({ length: drawRange.count / 3 }, (_, at) =>
    new Triangle().setFromAttributeAndIndices(
      attributes.position,
      ...index.array.subarray(at * 3, at * 3 + 3),
    ),
  )
}

const edgesOf = ({ a, b, c }) => [
  [a, b],
  [b, c],
  [c, a],
]

test('wherever the eye goes, edges look short, the surface is the same and no crack opens', () => {
  const place = fc.record({ x: fc.integer({ min: 40, max: 900 }), y: fc.nat(400), z: fc.nat(90) })
  const tower = new TessellatedMesh(new BoxGeometry(30, 400, 130))
  fc.assert(
    fc.property(place, fc.nat(8), ({ x, y, z }, drift) => {
      const eye = new Vector3(x, y, z)
      tower.fit(eye, 0.25)
      tower.fit(eye.setY(y + drift), 0.25)
      const pieces = piecesOf(tower)
      const edges = pieces.flatMap(edgesOf)
      const angles = edges.map(([from, to]) => from.clone().sub(eye).angleTo(to.clone().sub(eye)))
      expect(Math.max(...angles)).toBeLessThan(0.255)

      const area = pieces.reduce((sum, piece) => sum + piece.getArea(), 0)
      expect(area).toBeCloseTo(2 * (30 * 400 + 400 * 130 + 130 * 30))

      // In a closed surface, each edge is walked once in either direction.
      const name = (...ends) => ends.map((end) => end.toArray()).join(' ')
      const backwards = edges.map(([from, to]) => name(to, from))
      expect(edges.map(([from, to]) => name(from, to)).sort()).toEqual(backwards.sort())
    }),
    { numRuns: 30 },
  )
})

test('new vertices carry every attribute, and go when the eye leaves', () => {
  const wall = new TessellatedMesh(new PlaneGeometry(200, 10))
  wall.fit(new Vector3(0, 0, 30), 0.2)
  const { attributes, index, drawRange } = wall.geometry
  expect(drawRange.count).toBeGreaterThan(60)
  for (const at of index.array.subarray(0, drawRange.count)) {
    expect(attributes.uv.getX(at)).toBeCloseTo(attributes.position.getX(at) / 200 + 0.5)
  }
  wall.fit(new Vector3(0, 0, 5000), 0.2)
  expect(piecesOf(wall)).toHaveLength(2)
})

test('a city with no buildings has nothing to cut', () => {
  const nothing = new TessellatedMesh(new BufferGeometry())
  nothing.fit(new Vector3(), 0.1)
  expect(nothing.geometry.drawRange.count).toBe(0)
})
