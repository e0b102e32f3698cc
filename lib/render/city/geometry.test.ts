import { BoxGeometry, Float32BufferAttribute, PlaneGeometry } from 'three'
import { mergeGeometries } from 'three/addons/utils/BufferGeometryUtils.js'
import { expect, test } from 'vitest'
import { addWallAnchors, BUILDING, splitLongEdges, trianglesOf } from './geometry'

const edgesOf = ({ a, b, c }) => [
  [a, b],
  [b, c],
  [c, a],
]

test('splitting leaves short edges, the same surface and no cracks', () => {
  const tower = splitLongEdges(new BoxGeometry(30, 400, 130), 50)
  const pieces = [...trianglesOf(tower)].map(({ triangle }) => triangle)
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

test('walls take their colour from one point on their own building’s roof', () => {
  const ofBuilding = (geometry, number) =>
    geometry.setAttribute(
      BUILDING,
      new Float32BufferAttribute(Array(4).fill([number, 9]).flat(), 2),
    )
  const roofAt = (x) => new PlaneGeometry(20, 10).rotateX(-Math.PI / 2).translate(x, 9, 45)
  const roofs = mergeGeometries([ofBuilding(roofAt(0), 0.25), ofBuilding(roofAt(100), 0.5)])
  const wall = ofBuilding(new PlaneGeometry(20, 9).translate(100, 4.5, 50), 0.5)

  const anchors = [...addWallAnchors(wall, roofs).attributes.anchor.array]
  const [x, z] = anchors
  expect(anchors).toEqual(Array(4).fill([x, z]).flat())
  expect(Math.abs(x - 100)).toBeLessThan(9)
  expect(Math.abs(z - 45)).toBeLessThan(4)
})
