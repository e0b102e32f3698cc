import { beforeAll, expect, test } from 'vitest'
import { buildModel } from '@/lib/city/model/build-model'
import { subdivide } from '@/lib/geometry/line'
import { pairs, times } from '@/lib/geometry/lists'
import { highest, least, quantile } from '@/lib/geometry/numbers'
import { distance } from '@/lib/geometry/point'
import { generateTown } from './generate-town'

let town
beforeAll(() => void (town = buildModel(generateTown())))
/** The plan's second axis runs north. */
const heightAt = (x, y) => town.terrain.ground.heightAt(x, -y)
const gradesOf = (...kinds) =>
  town.ways
    .filter(({ kind, isBridge }) => kinds.includes(kind) && !isBridge)
    .flatMap(({ line }) => pairs(subdivide(line, 30)).filter(([a, b]) => distance(a, b) > 15))
    .map(([a, b]) => Math.abs(heightAt(a[0], -a[1]) - heightAt(b[0], -b[1])) / distance(a, b))

test('the town lies in a valley by the sea, with its castle on a hill', () => {
  expect([town.terrain.lowestM, heightAt(1000, -550)]).toEqual([0, 0])
  expect(Math.min(heightAt(-900, 890), heightAt(-1190, 50))).toBeGreaterThan(
    heightAt(-975, 430) + 30,
  )
  expect(heightAt(30, -320)).toBeGreaterThan(15)
})

test('a 2 m surge is higher than homes by the harbour, and not than those of the old town', () => {
  const low = town.buildings
    .filter(({ floor, dwellingShare }) => dwellingShare > 0 && floor < 2)
    .map(({ outline }) => outline[0][0][0])
  expect(low.filter(([x]) => x > 250).length).toBeGreaterThan(40)
  expect(low.filter((at) => distance(at, [0, -40]) < 250)).toEqual([])
})

test('it has hollows where rain gathers', () => {
  const depthAt = ([x, y]) => {
    const rimAt = (reach) =>
      least(
        times(36, (turn) =>
          heightAt(x + reach * Math.cos(turn / 5.73), y + reach * Math.sin(turn / 5.73)),
        ),
      )
    return highest([70, 100].map(rimAt)) - heightAt(x, y)
  }
  const deepest = ([x, y]) =>
    highest(
      times(81, (at) => depthAt([x + ((at % 9) - 4) * 20, y + (Math.floor(at / 9) - 4) * 20])),
    )
  // prettier-ignore
  const depths = [[-470, -560], [-570, -230], [-200, -600], [130, -590], [590, 220], [-150, 110]].map(deepest)
  expect(least(depths)).toBeGreaterThan(0.25)
})

test('trains and cars can climb its hills', () => {
  expect(highest(gradesOf('rail'))).toBeLessThan(0.04)
  expect(quantile(gradesOf('primary', 'secondary', 'tertiary', 'street'), 0.98)).toBeLessThan(0.15)
})
