import fc from 'fast-check'
import { expect, test } from 'vitest'
import { createOutbox, ownPosts, reduceOutbox, upvotedPosts } from './outbox'

const write = (key, draft) => [
  { type: 'write', draft },
  { type: 'post', key },
]
const reply = (fields) => ({ type: 'reply', reply: { error: '', ...fields } })
const play = (...events) => events.flat().reduce(reduceOutbox, createOutbox(null))

test('a post is kept until its own final reply, and is listed once throughout', () => {
  const sending = play(write('k', ' Why\nso? '), reply({ key: 'other' }))
  const failing = reduceOutbox(sending, reply({ key: 'k', error: 'full', retry: true }))
  expect(ownPosts(failing, null)).toEqual([{ key: 'k', text: 'Why so?', progress: 'sending' }])

  const sent = reduceOutbox(failing, reply({ key: 'k' }))
  expect(ownPosts(sent, null)).toMatchObject([{ progress: 'sent' }])
  const own = { posts: [{ key: 'k', text: 'Why so?', approval: 'pending' }] }
  expect(ownPosts(sent, own)).toMatchObject([{ progress: 'pending' }])
})

test('a refused post comes back to be mended', () => {
  const outbox = play(write('k', 'Rude'), reply({ key: 'k', error: 'no', reason: 'filtered' }))
  expect(outbox).toMatchObject({ draft: 'Rude', queue: [], refusal: 'filtered' })
})

test('an upvote shows as last tapped, however many replies have come', () => {
  const property = fc.property(
    fc.array(fc.boolean(), { minLength: 1 }),
    fc.nat(12),
    (ups, heard) => {
      const taps = ups.map((up) => ({ type: 'upvote', post: 'p', up }))
      const replies = ups.slice(0, heard).map((up) => reply({ post: 'p', up }))
      const outbox = play(taps, replies)
      expect(upvotedPosts(outbox, null).has('p')).toBe(ups.at(-1))
      expect(outbox.queue).toHaveLength(ups.length - replies.length)
    },
  )
  fc.assert(property)
})
