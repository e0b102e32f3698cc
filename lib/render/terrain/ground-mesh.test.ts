import fc from 'fast-check'
import { Vector2, Vector3 } from 'three'
import { expect, test } from 'vitest'
import { pairs } from '@/lib/geometry/lists'
import { perspectiveDetail } from '@/lib/render/views/view'
import { GroundMesh } from './ground-mesh'
import { GroundSurvey } from './ground-survey'
import { hillyLand } from './testing/hilly-land'

const land = hillyLand()
const mesh = new GroundMesh(land, new GroundSurvey(new Vector2(800, 600)))
const PIXELS_A_RADIAN = 300

const eyes = fc
  .tuple(
    fc.integer({ min: -900, max: 900 }),
    fc.integer({ min: -700, max: 700 }),
    fc.integer({ min: 2, max: 900 }),
  )
  .map(([x, z, over]) => new Vector3(x, land.heightAt(x, z) + over, z))

function trianglesFrom(eye, sees = () => true) {
  mesh.fit(eye, perspectiveDetail(PIXELS_A_RADIAN, sees, 0.3))
  return [...mesh.batches.values()].flatMap(({ index, attributes, drawRange }) =>
    Array.from({ length: drawRange.count / 3 }, (_, triangle) =>
      [0, 1, 2].map((corner) => {
        const vertex = index.getX(drawRange.start + triangle * 3 + corner)
        return [attributes.position.getX(vertex), attributes.position.getZ(vertex)]
      }),
    ).filter((corners) => new Set(corners.map(String)).size === 3),
  )
}

test('has no crack: every edge is shared, but those at the end of the land', () => {
  fc.assert(
    fc.property(eyes, (eye) => {
      const unshared = new Map()
      for (const [a, b, c] of trianglesFrom(eye)) {
        for (const [from, to] of pairs([a, b, c, a])) {
          if (!unshared.delete(`${to} ${from}`)) unshared.set(`${from} ${to}`, from)
        }
      }
      const nearest = Math.min(...[...unshared.values()].map((point) => Math.hypot(...point)))
      expect(nearest).toBeGreaterThan(800 * 24)
    }),
    { numRuns: 4 },
  )
})

test('keeps within a pixel of smooth hills', () => {
  fc.assert(
    fc.property(eyes, (eye) => {
      let worst = 0
      for (const corners of trianglesFrom(eye)) {
        const mean = (valueOf) => corners.reduce((sum, corner) => sum + valueOf(corner) / 3, 0)
        const drawn = new Vector3(
          mean(([x]) => x),
          mean((at) => land.heightAt(...at)),
          mean(([, z]) => z),
        )
        if (Math.abs(drawn.x) > 400 || Math.abs(drawn.z) > 300) continue
        const strayM = Math.abs(drawn.y - land.heightAt(drawn.x, drawn.z))
        worst = Math.max(worst, (strayM / drawn.distanceTo(eye)) * PIXELS_A_RADIAN)
      }
      expect(worst).toBeLessThan(1)
    }),
    { numRuns: 4 },
  )
})

test('leaves out what the view does not see', () => {
  const eye = new Vector3(0, 300, 0)
  const eastern = trianglesFrom(eye, ({ center, radius }) => center.x + radius > 200)
  expect(eastern.length).toBeGreaterThan(0)
  expect(eastern.length).toBeLessThan(trianglesFrom(eye).length * 0.6)
})

test('the land has no step where the map meets its coarser surroundings', () => {
  for (let z = -300; z <= 300; z += 7) {
    expect(land.heightAt(400.001, z)).toBeCloseTo(land.heightAt(400, z), 2)
  }
  expect(land.heightAt(900, 50)).toBe(land.surroundings.heightAt(900, 50))
})
