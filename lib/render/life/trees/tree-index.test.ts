import { Vector3 } from 'three'
import { expect, test } from 'vitest'
import { boxHolds } from '@/lib/geometry/box'
import { times } from '@/lib/geometry/lists'
import { RANK_FADE, TreeIndex } from './tree-index'

const orchard = (side, spacingM = 30) =>
  times(side * side, (index) => ({
    index,
    x: ((index % side) - side / 2) * spacingM,
    y: 0,
    z: (Math.floor(index / side) - side / 2) * spacingM,
    heightM: 9,
    radiusM: 3,
    rank: (index * 0.618034) % 1,
    isHidden: false,
  }))

function visited(trees, sees = () => true) {
  const found = []
  let steps = 0
  const pixelM = (rangeM) => (steps++, rangeM / 300)
  const view = { eye: new Vector3(0, 2, 0), pixelM, sees, thinningM: 2 }
  new TreeIndex(trees).visit(view, (tree) => found.push(tree))
  return { found, steps }
}

test('it finds exactly the trees that have not thinned out or been hidden', () => {
  const trees = orchard(100)
  trees[5050].isHidden = true
  const isKept = ({ x, z, rank }) => rank <= (600 / Math.hypot(x, 2, z)) ** 4 * RANK_FADE
  const wanted = trees.filter((tree) => isKept(tree) && !tree.isHidden).map(({ index }) => index)
  const found = visited(trees).found.map(({ index }) => index)
  expect(found.toSorted((a, b) => a - b)).toEqual(wanted)
})

test('ten times the trees are hardly more to draw, or to look through', () => {
  const [town, city] = [visited(orchard(100)), visited(orchard(316))]
  expect(city.found.length / town.found.length).toBeLessThan(1.3)
  expect(city.steps / town.steps).toBeLessThan(1.6)
})

test('it skips most of what is out of view, and nothing that is in it', () => {
  const trees = orchard(60)
  const { found } = visited(trees, ({ center, radius }) => center.x + radius > 300)
  const all = visited(trees).found
  expect(found.filter(({ x }) => x > 300)).toHaveLength(all.filter(({ x }) => x > 300).length)
  expect(found.length).toBeLessThan(all.length * 0.7)
})

test('it finds the trees in a box, also where thousands share one spot', () => {
  const box = { minX: -10, minZ: -10, maxX: 100, maxZ: 100 }
  const isInside = ({ x, z }) => boxHolds(box, [x, z])
  for (const trees of [orchard(60), orchard(60, 0), []])
    expect(new TreeIndex(trees).around(box).filter(isInside)).toHaveLength(
      trees.filter(isInside).length,
    )
})
