import fc from 'fast-check'
import { Vector3 } from 'three'
import { describe, expect, test } from 'vitest'
import { area, toPolygon } from '@/lib/geometry/polygon'
import { box, line, modelOf, polygon, rectangle } from '../testing/features'
import { heightAt, hits, trianglesOf } from '../testing/probes'
import { buildMesh } from './build-mesh'

const SHAPES =
  'flat gabled gambrel round hipped half-hipped mansard skillion pyramidal dome onion'.split(' ')

function meshOf(...features) {
  const mesh = buildMesh(modelOf(...features))
  return { roofs: trianglesOf(mesh.roofs), walls: trianglesOf(mesh.walls) }
}

describe('roofs', () => {
  const house = (tags) =>
    meshOf(box([-10, -5, 10, 5], { building: 'yes', height: '10', 'roof:height': '4', ...tags }))

  test.each([
    // Heights in the middle, half-way to the east end, and half-way to the south side.
    [{ 'roof:shape': 'gabled' }, 10, 10, 8],
    [{ 'roof:shape': 'gabled', 'roof:orientation': 'across' }, 10, 8, 10],
    [{ 'roof:shape': 'hipped' }, 10, 10, 8],
    [{ 'roof:shape': 'pyramidal' }, 10, 8, 8],
    [{ 'roof:shape': 'dome' }, 10, 9.46, 9.46],
    [{ 'roof:shape': 'skillion', 'roof:direction': 'E' }, 8, 7, 8],
    [{ 'roof:shape': 'unheard-of' }, 10, 10, 10],
  ])('%j', (tags, ...heights) => {
    const { roofs } = house(tags)
    const found = [
      [0.001, 0.002],
      [5, 0.002],
      [0.001, 2.5],
    ].map((at) => heightAt(roofs, ...at))
    expect(found).toEqual(heights.map((height) => expect.closeTo(height, 1)))
  })

  test('a gable is a wall, and a hip is a roof', () => {
    const fromEast = (triangles) => hits(triangles, [50, 8, 0.1], [-1, 0, 0]).map((hit) => hit.x)
    expect(fromEast(house({ 'roof:shape': 'gabled' }).walls)).toEqual([expect.closeTo(10)])
    expect(fromEast(house({ 'roof:shape': 'hipped' }).walls)).toEqual([])
    expect(fromEast(house({ 'roof:shape': 'hipped' }).roofs)).toEqual([expect.closeTo(7.5)])
  })

  test.each(['flat', 'gabled', 'dome'])('a %s roof leaves a courtyard open', (shape) => {
    const rings = [rectangle(-20, -20, 20, 20), rectangle(-10, -10, 10, 10)]
    const { roofs, walls } = meshOf(
      polygon(rings, { building: 'yes', height: '15', 'roof:shape': shape }),
    )
    expect(heightAt(roofs, 1, 2)).toBe(0)
    expect(heightAt(roofs, 15, 2)).toBeCloseTo(15, 1)
    expect(hits(walls, [0, 5, 1], [1, 0, 0])[0].x).toBeCloseTo(10)
  })

  test('any roof on any footprint makes a closed solid that faces outward', () => {
    const corner = fc.tuple(fc.integer({ min: 4, max: 30 }), fc.integer({ min: 0, max: 40 }))
    const rings = fc.array(corner, { minLength: 3, maxLength: 12 }).map((corners) =>
      corners.map(([reach, nudge], index) => {
        const angle = ((index + nudge / 100) / corners.length) * 2 * Math.PI
        return [reach * Math.cos(angle), reach * Math.sin(angle)]
      }),
    )
    fc.assert(
      fc.property(rings, fc.constantFrom(...SHAPES), fc.boolean(), (ring, shape, across) => {
        const footprint = toPolygon([ring])
        const solid = { footprint, base: 2, eaves: 10, top: 15, roof: { shape, across } }
        const mesh = buildMesh({
          buildings: [{ outline: [footprint], solids: [solid] }],
          decks: [],
        })

        // The faces of a closed surface cancel out, and enclose a positive volume if they face out.
        const leak = new Vector3()
        let volume = 0
        for (const face of trianglesOf(mesh.roofs, mesh.walls)) {
          leak.addScaledVector(face.getNormal(new Vector3()), face.getArea())
          volume += face.a.dot(face.b.clone().cross(face.c)) / 6
        }
        expect(leak.length()).toBeLessThan(0.01)
        expect(volume / area(footprint)).toBeGreaterThan(7.99)
        expect(volume / area(footprint)).toBeLessThan(13.01)
        expect(mesh.roofs.highest).toBeCloseTo(shape === 'flat' ? 10 : 15)
      }),
      { numRuns: 500 },
    )
  })
})

describe('parts', () => {
  const outline = (tags) => box([0, 0, 40, 20], { building: 'yes', ...tags })
  const part = (sides, tags) => box(sides, { 'building:part': 'yes', ...tags })

  test('replace their outline where they cover it', () => {
    const { roofs } = meshOf(outline({ height: '50' }), part([0, 0, 10, 20], { height: '8' }))
    expect([heightAt(roofs, 5, 9), heightAt(roofs, 30, 9)]).toEqual([8, 50])
  })

  test('leave a podium, not a shell as tall as the tower', () => {
    const { roofs } = meshOf(
      outline({ height: '200' }),
      part([0, 0, 20, 20], { height: '200' }),
      part([20, 0, 35, 20], { height: '20' }),
    )
    expect([5, 30, 38].map((x) => heightAt(roofs, x, 9))).toEqual([200, 20, 20])
  })

  test('that start in the air stand on the outline', () => {
    const spire = part([0, 0, 10, 20], { min_height: '30', height: '60' })
    const { walls } = meshOf(outline({ height: '30' }), spire)
    expect(hits(walls, [4, 15, -9], [0, 0, 1])).toHaveLength(1)
  })

  test('never show two walls or two roofs in the same place', () => {
    const parts = fc.array(fc.tuple(fc.nat(3), fc.nat(3), fc.nat(2), fc.nat(2)), { maxLength: 5 })
    fc.assert(
      fc.property(parts, (sizes) => {
        const { roofs, walls } = meshOf(
          outline({ height: '20' }),
          ...sizes.map(([west, width, base, height]) =>
            part([west * 10, 0, Math.min(4, west + width + 1) * 10, 20], {
              min_height: base * 10,
              height: (base + height + 1) * 10,
            }),
          ),
        )
        for (const x of [3, 13, 23, 33]) {
          const levels = hits(roofs, [x, 99, 7.1], [0, -1, 0]).map((hit) => Math.round(hit.y))
          expect(levels).toEqual([...new Set(levels)])
          expect(hits(walls, [x, 4.1, -9], [0, 0, 1])).toHaveLength(1)
          for (const y of [14.1, 24.1, 34.1]) {
            expect(hits(walls, [x, y, -9], [0, 0, 1]).length).toBeLessThan(2)
          }
        }
      }),
    )
  })
})

test('walls are measured in metres, and marked with the height of their eaves', () => {
  const { buildings } = modelOf(box([0, 0, 20, 10], { building: 'yes', height: '12' }))
  const { walls } = buildMesh({ buildings: buildings.slice(0, 1), decks: [] })
  const column = (list, index) =>
    new Set(list.values.filter((_, at) => at % 2 === index).map(Math.round))
  expect(column(walls.wallPlaces, 0)).toEqual(new Set([0, 10, 20]))
  expect(column(walls.wallPlaces, 1)).toEqual(new Set([0, 12]))
  expect(column(walls.markings, 1)).toEqual(new Set([12]))
})

test('a bridge arches over the water on piers, with openings between them', () => {
  const { roofs, walls } = meshOf(
    box([-400, -45, 400, 45], { natural: 'water' }),
    line(
      [
        [0, -200],
        [0, 200],
      ],
      { highway: 'primary', bridge: 'yes' },
    ),
  )
  const [crown, slope, bank] = [0.3, 40, 70].map((z) => heightAt(roofs, 1, z))
  expect(crown).toBeGreaterThan(slope)
  expect(slope).toBeGreaterThan(1)
  expect(bank).toBe(0)

  const isBlocked = (z) => hits(walls, [50, 1, z], [-1, 0, 0]).length > 0
  const blocked = Array.from({ length: 60 }, (_, step) => step - 30.1).filter(isBlocked)
  expect(blocked.length).toBeGreaterThan(3)
  expect(blocked.length).toBeLessThan(25)
})
