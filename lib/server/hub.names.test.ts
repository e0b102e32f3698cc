import { describe, expect, it } from 'vitest'
import { screenName, screenText } from '@/lib/show/word-filter'
import { device, startShow } from './testing/test-hub'
import { QUESTIONS } from './testing/test-shows'

const INSULT = 'Nobody likes Kim in 7B'
const DOUBTFUL = '1488'
const MADE_UP = /^[A-Z][a-z]+ [A-Z][a-z]+$/

async function startRoom(settings) {
  const show = await startShow()
  await show.presenter.command('configure', { settings })
  const returnAs = (name, first) => show.server.guest(show.code, name, device(first))
  const desk = async () => (await show.server.client('show')).state
  const dome = async () => (await show.server.host('show', true)).transcript.join()
  return { ...show, returnAs, desk, dome }
}

async function winQuiz(presenter, guest) {
  await presenter.command('ask', { question: QUESTIONS.quiz })
  await guest.answer('quiz', 'b')
  await presenter.command('close')
}

describe('names that need approval', () => {
  it('reach nobody but the presenter until approved, also after a crash', async () => {
    const { server, host, presenter, arrive, desk, dome } = await startRoom({ names: 'approved' })
    const [guest, other] = [await arrive(INSULT), await arrive('Ada')]
    const { name } = guest.own
    expect(guest.own).toMatchObject({ name: expect.stringMatching(MADE_UP), nameReason: 'pending' })
    await winQuiz(presenter, guest)
    await presenter.command('steer', { user: guest.user })
    await host.sees({ steering: { name }, question: { leaders: [{ name }] } })
    await other.sees({ question: { leaders: [{ name }] } })
    expect([...host.transcript, ...other.transcript].join()).not.toContain(INSULT)

    await server.crash()
    expect((await arrive(INSULT)).own.name).toBe(name)
    expect(await dome()).not.toContain(INSULT)
    expect((await desk()).names).toEqual([{ user: guest.user, name, typed: INSULT }])
  })

  it('show once approved, and wait again when changed', async () => {
    const { presenter, arrive, returnAs, desk, dome } = await startRoom({ names: 'approved' })
    const ada = await arrive('Ada')
    const approval = { user: ada.user, name: 'Ada', approval: 'approved' }
    await presenter.command('moderateName', approval)
    expect(await ada.has({ name: 'Ada' })).not.toHaveProperty('nameReason')
    expect((await arrive('Ada')).own.name).toBe('Ada')
    expect((await desk()).names).toEqual([])

    await returnAs(INSULT, 'Ada')
    expect(await presenter.command('moderateName', approval)).toContain('another name')
    expect(await dome()).not.toContain(INSULT)
  })

  it('stay rejected when the guest returns with the same one', async () => {
    const { presenter, arrive, desk } = await startRoom({ names: 'approved' })
    const { user, own } = await arrive(INSULT)
    await presenter.command('moderateName', { user, name: INSULT, approval: 'rejected' })
    await presenter.command('configure', { settings: { names: 'typed' } })
    expect((await arrive(INSULT)).own).toMatchObject({ name: own.name, nameReason: 'refused' })
    expect((await desk()).names).toEqual([])
  })
})

it.each(['approved', 'generated'])(
  'takes typed names off the dome when names become %s',
  async (names) => {
    const { presenter, crowd, dome } = await startRoom({})
    const [gone, ada] = await crowd(INSULT, 'Ada')
    await winQuiz(presenter, gone)
    await gone.leave()
    await presenter.command('configure', { settings: { names } })
    expect(await dome()).not.toMatch(new RegExp(`${INSULT}|"Ada"`))
    await ada.has({ nameReason: names === 'approved' ? 'pending' : 'generated' })

    await presenter.command('configure', { settings: { names: 'typed' } })
    await ada.has({ name: 'Ada', nameReason: undefined })
  },
)

it("makes up distinct names in the dome's language, and tells the presenter who is who", async () => {
  const { presenter, crowd, desk } = await startRoom({ names: 'generated', language: 'sv' })
  const guests = await crowd(...Array.from({ length: 60 }, (_, at) => `Pupil ${at}`))
  const names = guests.map(({ own }) => own.name)
  expect(new Set(names).size).toBe(60)
  for (const name of names) expect(name).toMatch(/^\p{L}+ \p{L}+(n|et)$/u)
  const last = { user: guests[59].user, name: names[59], typed: 'Pupil 59' }
  expect(await desk()).toMatchObject({ names: [], roster: { 59: last } })
  presenter.send({ type: 'FindGuestsRequest', name: 'pupil 59' })
  expect((await presenter.take({ type: 'FindGuestsResponse' })).guests).toEqual([last])
})

it.each([
  ['in a locked room', (presenter) => presenter.command('lock', { on: true })],
  ['of a guest on the leaderboard', winQuiz],
])('freezes a name %s', async (_, freeze) => {
  const { presenter, arrive, returnAs, dome } = await startRoom({})
  await freeze(presenter, await arrive('Ada'))
  expect((await returnAs(INSULT, 'Ada')).own).toMatchObject({ name: 'Ada', nameReason: 'locked' })
  expect(await dome()).not.toContain(INSULT)
})

it('says why a name was refused', async () => {
  const { arrive } = await startRoom({})
  expect((await arrive('Fuck')).own).toMatchObject({ name: 'Guest 1', nameReason: 'refused' })
})

it('tells namesakes apart, and each keeps their number', async () => {
  const { server, presenter, returnAs, desk } = await startRoom({})
  const long = 'x'.repeat(40)
  const names = ['Emma', 'emma', 'Em\u200bma', 'Emma 2', long, long]
  const join = async () => {
    const shown = []
    for (const [at, name] of names.entries()) shown.push((await returnAs(name, at)).own.name)
    return shown
  }
  const shown = await join()
  expect(shown).toEqual(['Emma', 'emma 2', 'Em\u200bma 3', 'Emma 2 2', long, `${long.slice(2)} 2`])
  await presenter.command('rename', { user: (await desk()).roster[4].user, name: 'Emma' })
  await server.crash()
  expect(await join()).toEqual(shown.with(4, 'Emma 4'))
})

it.each([true, false])(
  'flags doubtful text and holds it for the presenter, with approval %s',
  async (approval) => {
    expect([screenName(DOUBTFUL), screenText(DOUBTFUL)]).toEqual(['doubtful', 'doubtful'])
    const { presenter, arrive, desk, dome } = await startRoom({ approval })
    const guest = await arrive(DOUBTFUL)
    await presenter.command('ask', { question: QUESTIONS.words })
    expect((await guest.answer('words', DOUBTFUL)).error).toBe('')
    expect((await guest.post('k', DOUBTFUL)).error).toBe('')

    const flagged = { approval: 'pending', doubtful: true }
    expect(await desk()).toMatchObject({
      words: [flagged],
      posts: [flagged],
      names: [{ doubtful: true }],
    })
    expect(await dome()).not.toContain(DOUBTFUL)
    expect((await arrive('Ada')).state.posts).toEqual([])
    await presenter.command('moderateWord', { word: DOUBTFUL, approval: 'approved' })
    expect(await dome()).toContain(DOUBTFUL)
  },
)

it('shows an approved word as the presenter read it, however it is spelt later', async () => {
  const { server, presenter, arrive, desk } = await startRoom({})
  const guest = await arrive('Ada')
  const cloud = async () => (await desk()).question.cloud.map(({ text }) => text)
  await presenter.command('ask', { question: QUESTIONS.words })
  await guest.answer('words', 'Therapist')
  await presenter.command('moderateWord', { word: 'Therapist', approval: 'approved' })
  for (const word of ['other', 'theRAPIST']) await guest.answer('words', word)
  expect(await cloud()).toEqual(['Therapist'])
  await server.crash()
  expect(await cloud()).toEqual(['therapist'])
})

it('takes back posts that nobody has read when approval is turned on', async () => {
  const { presenter, arrive } = await startRoom({ approval: false })
  await (await arrive('Ada')).post('k', INSULT)
  expect((await arrive('Bo')).state.posts).toHaveLength(1)
  await presenter.command('configure', { settings: { approval: true } })
  expect((await arrive('Cy')).state.posts).toEqual([])
})
