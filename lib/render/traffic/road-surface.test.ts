import { BufferGeometry, Float32BufferAttribute, PlaneGeometry } from 'three'
import { expect, test } from 'vitest'
import { BUILDING } from '@/lib/render/city/geometry'
import { hillyLand } from '@/lib/render/terrain/testing/hilly-land'
import { RoadSurface } from './road-surface'

const [EAST, NORTH] = [
  [1, 0],
  [0, -1],
]
/** A valley that runs north, and a bridge 10 m wide that climbs across it from 20 to 30 m. */
const land = hillyLand((x) => Math.abs(x) / 5)
const deck = new PlaneGeometry(250, 10, 25).rotateX(-Math.PI / 2).translate(25, 0, 0)
const { position } = deck.attributes
for (let at = 0; at < position.count; at++) position.setY(at, 24 + position.getX(at) / 25)
deck.setAttribute(
  BUILDING,
  new Float32BufferAttribute(Array(position.count).fill([0.5, 0]).flat(), 2),
)
const road = new RoadSurface(deck, land)

test('is the ground where there is no bridge', () => {
  expect(road.heightAt([50, 40], EAST)).toBeCloseTo(10)
  expect(new RoadSurface(new BufferGeometry(), land).heightAt([50, 0], EAST)).toBeCloseTo(10)
})

test('climbs with a deck, without steps', () => {
  for (let x = -99; x < 150; x += 1.7) expect(road.heightAt([x, 3], EAST)).toBeCloseTo(24 + x / 25)
})

test('stays in the valley for what passes under the bridge', () => {
  for (let z = -8; z <= 8; z++) expect(road.heightAt([3, z], NORTH)).toBeCloseTo(0.6)
})
