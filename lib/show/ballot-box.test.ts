import fc from 'fast-check'
import { expect, it } from 'vitest'
import { BallotBox } from './ballot-box'

const IDS = ['a', 'b', '__proto__']
const question = { options: IDS.map((id) => ({ id })) }

function boxWith(casts) {
  const box = new BallotBox()
  for (const [user, value] of casts) box.cast(String(user), value)
  return box
}

it("tallies each guest's last answer, and its winner has the most", () => {
  fc.assert(
    fc.property(fc.array(fc.tuple(fc.nat(8), fc.constantFrom(...IDS))), (casts) => {
      const box = boxWith(casts)
      const last = [...new Map(casts).values()]
      const counts = IDS.map((id) => last.filter((value) => value === id).length)
      expect(Object.values(box.tally(question))).toEqual(counts)
      expect(box.answered).toBe(last.length)
      const earliestLeader = IDS[counts.indexOf(Math.max(...counts))]
      expect(box.winner(question)).toBe(last.length > 0 ? earliestLeader : null)
    }),
  )
})

it('lets a tie-break choose only among the leaders', () => {
  const tied = boxWith([
    [1, 'b'],
    [2, 'a'],
  ])
  expect(tied.winner(question, 'b')).toBe('b')
  expect(tied.winner(question, '__proto__')).toBe('a')
  expect(new BallotBox().winner(question, 'b')).toBeNull()
})
