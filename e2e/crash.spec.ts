import { WebSocket } from 'ws'
import { Connection } from '@/lib/client/connection'
import { Kick, ROOM_LOCKED } from '@/lib/protocol/relay'
import { TestPeer } from '@/lib/server/testing/test-peer'
import { expect, test } from './support/fixtures'

const GUESTS = 500
const OPTIONS = ['park', 'homes', 'baths']
const QUESTION = {
  id: 'q1',
  kind: 'choice',
  prompt: 'What should the quay become?',
  options: OPTIONS.map((id) => ({ id, label: id })),
}

/** A guest that reconnects as a phone does, but answers only when told to. */
function voter(url, code, number, onCounted) {
  const guest = { choice: OPTIONS[number % OPTIONS.length], counted: false, states: [] }
  const connection = new Connection({
    url,
    WebSocket,
    greeting: { token: code, name: `Guest ${number}`, device: String(number).padStart(16, '0') },
    onStatus({ state }) {
      if (state !== 'connected') guest.states = []
    },
    onMessage(message) {
      if (message.type === 'ShowState') guest.states.push(message)
      if (message.type !== 'AnswerResponse' || message.error) return
      guest.counted = true
      onCounted()
    },
  })
  return Object.assign(guest, {
    answer: () => connection.send({ type: 'AnswerRequest', question: 'q1', value: guest.choice }),
    close: () => connection.close(),
  })
}

const tallyOf = (values) =>
  Object.fromEntries(OPTIONS.map((id) => [id, values.filter((value) => value === id).length]))

test('kill -9 while 500 guests vote loses no acknowledged answer and doubles none', async ({
  kupol,
}) => {
  const host = await kupol.host()
  await (await kupol.client()).command('ask', { question: QUESTION })

  let acknowledged = 0
  let killed
  const killMidway = () => {
    if (++acknowledged === GUESTS / 2) killed = kupol.stop('SIGKILL')
  }
  const guests = Array.from({ length: GUESTS }, (_, n) =>
    voter(kupol.relay, host.code, n, killMidway),
  )
  const allIn = () => expect.poll(() => guests.every(({ states }) => states.length > 0)).toBe(true)
  try {
    await allIn()
    // Never more than 100 ahead of the acknowledgements, so the kill finds answers at every stage.
    for (const [sent, guest] of guests.entries()) {
      while (!killed && sent - acknowledged > 100) await new Promise(setImmediate)
      if (!killed) guest.answer()
    }
    await killed
    await expect.poll(() => guests.every(({ states }) => states.length === 0)).toBe(true)
    const promised = guests.filter(({ counted }) => counted)
    expect(promised.length).toBeLessThan(GUESTS)

    await kupol.start()
    await allIn()
    expect((await kupol.host()).code).toBe(host.code)
    const kept = (guest) => guest.states.at(-1).question.answer
    expect(promised.map(kept)).toEqual(promised.map(({ choice }) => choice))
    const presenter = await kupol.client()
    expect(presenter.state.question.tally).toEqual(tallyOf(guests.map(kept)))

    for (const guest of guests) guest.answer()
    await expect.poll(() => guests.every(({ counted }) => counted)).toBe(true)
    await presenter.command('close')
    const { question } = await presenter.sees({ guests: GUESTS, question: { open: false } })
    expect(question.answered).toBe(GUESTS)
    expect(question.tally).toEqual(tallyOf(guests.map(({ choice }) => choice)))
  } finally {
    for (const guest of guests) guest.close()
  }
})

test('kill -9 loses no post, upvote, name, removal, lock, setting or timer', async ({ kupol }) => {
  const { code } = await kupol.host()
  const presenter = await kupol.client()
  const greeting = (name) => ({ token: code, name, device: name.padStart(16, '-') })
  const arrive = (name) => TestPeer.join(kupol.relay, greeting(name))
  const [ada] = [await arrive('Ada'), await arrive('Bo')]
  const { roster } = await presenter.sees({ guests: 2 })

  await presenter.command('configure', { settings: { approval: false } })
  await presenter.command('ask', { question: { ...QUESTION, seconds: 600 } })
  await ada.post('k', 'How deep is the water?')
  await ada.upvote(ada.own.posts[0].id)
  await presenter.command('lock', { on: true })
  await presenter.command('remove', { user: roster[1].user })
  await presenter.command('rename', { user: roster[0].user, name: 'Ada L' })
  await kupol.stop('SIGKILL')
  await kupol.start()

  const back = await arrive('Ada')
  expect(back.own).toMatchObject({ name: 'Ada L', posts: [{ key: 'k' }] })
  expect(back.state).toMatchObject({
    posts: [{ text: 'How deep is the water?', votes: 1 }],
    question: { timer: { totalMs: 600_000 } },
  })
  await back.leave()
  for (const [name, message] of Object.entries({ Bo: Kick.removed, Cy: ROOM_LOCKED })) {
    const refused = await TestPeer.knock(kupol.relay, greeting(name))
    expect((await refused.take({ type: 'server_error' })).message).toBe(message)
  }
})
