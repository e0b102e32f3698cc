import { BoxGeometry, PlaneGeometry, Triangle } from 'three'
import { expect, test } from 'vitest'
import { addWallAnchors, splitLongEdges } from './geometry'

function triangles({ index, attributes }) {
  return Array.from({ length: index.count / 3 }, (_, at) => {
    const corners = index.array.slice(at * 3, at * 3 + 3)
    return new Triangle().setFromAttributeAndIndices(attributes.position, ...corners)
  })
}

const edgesOf = ({ a, b, c }) => [
  [a, b],
  [b, c],
  [c, a],
]

test('splitting leaves short edges, the same surface and no cracks', () => {
  const pieces = triangles(splitLongEdges(new BoxGeometry(30, 400, 130), 50))
  const edges = pieces.flatMap(edgesOf)
  expect(Math.max(...edges.map(([from, to]) => from.distanceTo(to)))).toBeLessThanOrEqual(50)

  const area = pieces.reduce((sum, piece) => sum + piece.getArea(), 0)
  expect(area).toBeCloseTo(2 * (30 * 400 + 400 * 130 + 130 * 30))

  // In a closed surface, each edge is walked once in either direction.
  const name = (...ends) => ends.map((end) => end.toArray()).join(' ')
  const backwards = edges.map(([from, to]) => name(to, from))
  expect(edges.map(([from, to]) => name(from, to)).sort()).toEqual(backwards.sort())
})

test('new vertices carry every attribute', () => {
  const { position, uv } = splitLongEdges(new PlaneGeometry(200, 10), 50).attributes
  expect(position.count).toBeGreaterThan(4)
  for (let at = 0; at < uv.count; at++)
    expect(uv.getX(at)).toBeCloseTo(position.getX(at) / 200 + 0.5)
})

test('a whole wall takes its colour from one point behind its middle', () => {
  const southFacing = new PlaneGeometry(20, 9).translate(100, 4.5, 50)
  const { anchor } = addWallAnchors(southFacing).attributes
  expect([...anchor.array]).toEqual([100, 48, 100, 48, 100, 48, 100, 48])
})
