import { Float32BufferAttribute, PlaneGeometry } from 'three'
import { mergeGeometries } from 'three/addons/utils/BufferGeometryUtils.js'
import { expect, test } from 'vitest'
import { addWallAnchors, BUILDING } from './geometry'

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
