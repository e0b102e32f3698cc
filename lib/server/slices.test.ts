import fc from 'fast-check'
import { expect, it, vi } from 'vitest'
import { giveWay, sortInSlices } from './slices'

it('gives all long work one slice at a time, with turns for votes between', async () => {
  let [now, turn] = [performance.now() + 1, 0]
  const clock = vi.spyOn(performance, 'now').mockImplementation(() => now)
  const turns = []
  const count = () => turns.length < 12 && setImmediate(() => (turn++, count()))
  count()
  async function work() {
    for (let step = 0; step < 4; step++) {
      await giveWay()
      turns.push(turn)
      now += 0.6
    }
  }
  await Promise.all([work(), work(), work()])
  clock.mockRestore()
  expect(turns.slice(1).map((turn, at) => turn - turns[at])).toEqual(Array(11).fill(4))
})

it('sorts as the built-in sort does', async () => {
  const items = fc.array(fc.record({ key: fc.nat(20), id: fc.nat() }), {
    maxLength: 700,
    size: 'max',
  })
  const byKey = (a, b) => a.key - b.key
  await fc.assert(
    fc.asyncProperty(items, async (list) => {
      expect(await sortInSlices(list, byKey)).toEqual([...list].sort(byKey))
    }),
    { numRuns: 20 },
  )
})
