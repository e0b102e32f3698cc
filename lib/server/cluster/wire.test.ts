import { expect, it } from 'vitest'
import { Wire } from './wire'

const MiB = 1024 * 1024

/** Two ends, whose parcels wait in `post` until the test delivers them. */
function wires() {
  const [near, far] = [0, 1].map(() => {
    const side = { post: [], heard: [], isCut: false }
    side.wire = new Wire({
      id: 'w',
      node: 'n',
      post: (...parcel) => side.post.push(parcel),
      onCut() {},
    })
    side.wire.end = {
      heard: (letter) => side.heard.push(letter),
      wasCut: () => (side.isCut = true),
    }
    return side
  })
  function deliver() {
    while (near.post.length + far.post.length > 0) {
      for (const parcel of near.post.splice(0)) far.wire.take(...parcel)
      for (const parcel of far.post.splice(0)) near.wire.take(...parcel)
    }
  }
  return { near, far, deliver }
}

it('sends only so far ahead of its reader, and still delivers letters whole and in order', () => {
  const { near, far, deliver } = wires()
  const letters = [{ text: 'a🌍'.repeat(MiB) }, { text: 'after' }]
  for (const letter of letters) near.wire.send(letter)
  expect(near.post.reduce((bytes, [, piece]) => bytes + piece.length, 0)).toBe(2 * MiB)

  deliver()
  expect(far.heard.map(({ text }, at) => text === letters[at].text)).toEqual([true, true])
  expect(near.wire.backlog).toBe(0)
})

it('is cut at both ends by a missing parcel, before anything later is heard', () => {
  const { near, far, deliver } = wires()
  for (const number of [1, 2, 3]) near.wire.send({ number })
  near.post.splice(1, 1)
  deliver()
  expect([far.heard, near.isCut, far.isCut]).toEqual([[{ number: 1 }], true, true])
})
