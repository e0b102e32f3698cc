import fc from 'fast-check'
import { expect, it } from 'vitest'
import { Arrivals } from './session'

it('gives the latest of those who are still here, however they come and go', () => {
  const events = fc.array(fc.tuple(fc.constantFrom('come', 'come', 'go', 'look'), fc.nat(20)), {
    minLength: 150,
    maxLength: 300,
  })
  fc.assert(
    fc.property(events, (history) => {
      const here = new Set()
      const arrivals = new Arrivals((person) => here.has(person))
      for (const [person, [event, number]] of history.entries()) {
        if (event === 'come') {
          here.add(person)
          arrivals.add(person)
        }
        if (event === 'go') here.delete([...here].at(-number))
        if (event === 'look')
          expect(arrivals.latest(number + 1)).toEqual([...here].slice(-number - 1))
      }
    }),
  )
})
