import fc from 'fast-check'
import { expect, it } from 'vitest'
import { changeStack } from './layer-stack'

const red = { type: 'color', id: 'red', color: '#FF0000' }
const parks = {
  type: 'image',
  id: 'parks',
  raster: 'Parks',
  opacity: 0.5,
  crop: { type: 'slice', slice: { min_u: 0.1, max_u: 0.6 } },
}
const { layers: stack } = changeStack([], [red, parks], true)
const patch = (...entries) => changeStack(stack, entries, false)

it('fills in defaults, treats null as absent and ignores unknown fields', () => {
  const { layers } = changeStack([], [{ ...red, opacity: null, crop: null, extra: 1 }], true)
  expect(layers).toEqual([
    { ...red, opacity: 1, emission: 0, geometry: { x: 0.5, y: 0.5, scale: 1 } },
  ])
})

it('replaces the stack on a flush, in the order given', () => {
  const { layers } = changeStack(stack, [{ ...parks, opacity: undefined }, red], true)
  expect(layers.map(({ id, opacity }) => [id, opacity])).toEqual([
    ['parks', 1],
    ['red', 1],
  ])
})

it('changes only the given fields without a flush, nested ones too', () => {
  const { layers } = patch({ id: 'parks', opacity: null, crop: { slice: { max_u: 0.9 } } })
  expect(layers[0]).toBe(stack[0])
  expect(layers[1]).toMatchObject({ opacity: 0.5, crop: { slice: { min_u: 0.1, max_u: 0.9 } } })
})

it('swaps one kind of crop for another, and removes a crop with null', () => {
  expect(patch({ id: 'parks', crop: { type: 'circle' } }).layers[1].crop).toEqual({
    type: 'circle',
    circle: { u: 0.5, v: 0.5, radius: 0.5 },
  })
  expect(patch({ id: 'parks', crop: null }).layers[1].crop).toBeUndefined()
})

it('adds an unknown layer on top if it is complete, and fails a bad one alone', () => {
  const { layers, outcomes } = patch(
    { id: 'half', opacity: 1 },
    { id: 'red', color: 'reddish' },
    'text',
    { ...red, id: 'top' },
  )
  expect(layers.map(({ id }) => id)).toEqual(['red', 'parks', 'top'])
  expect(layers[0]).toBe(stack[0])
  expect(outcomes.map(({ id, error }) => [id, error.split(':')[0]])).toEqual([
    ['half', 'type'],
    ['red', 'color'],
    ['', 'A layer must be an object'],
    ['top', ''],
  ])
})

it('holds at most 64 layers', () => {
  const many = Array.from({ length: 65 }, (_, at) => ({ ...red, id: `l${at}` }))
  const { layers, outcomes } = changeStack([], many, true)
  expect(layers).toHaveLength(64)
  expect(outcomes.at(-1).error).toContain('64')
})

it('costs nothing when a list is resent', () => {
  const entry = fc.record({
    type: fc.constant('color'),
    id: fc.constantFrom('a', 'b', 'c'),
    color: fc.constantFrom('#123456', 'abc', 'bad!'),
    opacity: fc.option(fc.double({ min: -1, max: 2, noNaN: true })),
    crop: fc.option(fc.constantFrom({ type: 'circle' }, parks.crop)),
  })
  const list = fc.uniqueArray(entry, { selector: ({ id }) => id })
  fc.assert(
    fc.property(list, fc.boolean(), (entries, flush) => {
      const { layers } = changeStack(stack, entries, flush)
      expect(changeStack(layers, entries, flush).layers).toBe(layers)
    }),
  )
})
