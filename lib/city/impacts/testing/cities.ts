import fc from 'fast-check'
import { expect } from 'vitest'
import { box, modelOf } from '@/lib/city/testing/features'
import { HeightGrid } from '@/lib/geometry/height-grid'
import { times } from '@/lib/geometry/lists'
import { changeAt } from '@/lib/plan/testing/sites'
import { NO_FLOOD } from '@/lib/protocol/plan'
import { LayoutDifference } from '../difference'
import { CityLayout } from '../layout'
import { CitySurvey } from '../survey'

export { changeAt }

/** A city of 800 by 600 m. `heightAt` gives it terrain, which goes on past the map. */
export function cityOf(features, { heightAt, latitude = 0 } = {}) {
  const city = modelOf(...features)
  city.frame = { ...city.frame, latitude }
  if (!heightAt) return city
  const far = { columns: 257, rows: 257, spacingM: 25 }
  const ground = HeightGrid.from({ columns: 401, rows: 301, spacingM: 2 }, heightAt)
  const [surroundings, openWater] = [HeightGrid.from(far, heightAt), new HeightGrid(far)]
  city.terrain = {
    ground,
    surroundings,
    openWater,
    lowestM: 0,
    highestM: 0,
    cellM: 2,
    exaggeration: 1,
  }
  for (const building of city.buildings) {
    building.floor = Math.min(...building.outline.flat(2).map(([x, z]) => heightAt(x, z)))
  }
  return city
}

/** With 200 columns, cells are 4 m. */
export const surveyOf = (features, { columns = 200, ...land } = {}) =>
  new CitySurvey(cityOf(features, land), columns)

export const valueAt = (map, point) => map.get(map.cellAt(point))

const whole = (min, max) => fc.integer({ min, max })
const place = fc.tuple(whole(-400, 400), whole(-300, 300))
const round = (kind) => fc.tuple(fc.constant(kind), place, fc.record({ radiusM: whole(5, 150) }))
const tall = (kind, where, most) =>
  fc.tuple(fc.constant(kind), where, fc.record({ heightM: whole(0, most) }))

/** Changes of every kind, anywhere on such a city. */
export const anyChange = fc
  .oneof(
    ...['clear', 'park', 'trees', 'pond', 'calm'].map(round),
    tall('building', place, 80),
    tall('raise', place, 80),
    tall('wall', fc.tuple(place, place), 6),
    fc.tuple(fc.constant('bridge'), fc.tuple(place, place)),
    fc.tuple(fc.constant('stop'), place),
  )
  .map(([kind, where, fields]) => changeAt(kind, where, fields))

/** Walks through random plans, each a few changes from the last, by updates alone. */
export function expectUpdatesToMatch(
  model,
  survey,
  { flood = NO_FLOOD, runs = 8, within = 1e-3 } = {},
) {
  const bare = new CityLayout(survey)
  const start = model.assess(bare)
  const steps = fc.array(
    fc.tuple(whole(0, 2), fc.array(anyChange, { minLength: 1, maxLength: 3 })),
    {
      minLength: 2,
      maxLength: 3,
    },
  )
  const property = fc.property(steps, (edits) => {
    let [changes, layout, updated] = [[], bare, start]
    for (const [dropped, added] of edits) {
      changes = [...changes.slice(dropped), ...added]
      const next = new CityLayout(survey, changes, bare)
      // What it has worked out by now is what an update could wrongly keep.
      updated.figure(flood)
      updated = updated.update(new LayoutDifference(layout, next))
      layout = next
    }
    const afresh = model.assess(new CityLayout(survey, changes))
    expect(updated.figure(flood)).toBeCloseTo(afresh.figure(flood), 3)
    const [got, wanted] = [updated.map(flood).values, afresh.map(flood).values]
    const differs = (value, cell) =>
      !Object.is(value, wanted[cell]) && !(Math.abs(value - wanted[cell]) <= within)
    expect(got.findIndex(differs)).toBe(-1)
  })
  fc.assert(property, { seed: 16, numRuns: runs })
}

/** Blocks of flats of many heights, all over the map. */
export const BLOCKS = times(48, (index) => {
  const [x, z] = [-360 + (index % 8) * 92, -260 + Math.floor(index / 8) * 92]
  return box([x, z, x + 50, z + 30], {
    building: 'apartments',
    height: `${6 + ((index * 7) % 30)}`,
  })
})

/** Hills and hollows that rise from the west. */
export const rolling = (x, z) =>
  5 + x / 100 + 1.5 * Math.sin(x / 37) * Math.cos(z / 29) + Math.sin(z / 83)
