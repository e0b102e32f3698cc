import Libsql from 'libsql'
import { describe, expect, it } from 'vitest'
import { CloseCode, Kick, ROOM_LOCKED } from '@/lib/protocol/relay'
import { markersOn } from './testing/picture'
import { device, startShow } from './testing/test-hub'
import { QUESTIONS, showOf } from './testing/test-shows'

const start = () => startShow(showOf([{ id: 'one' }, { id: 'two' }]))
const refusedFor = (message) => ({ message, code: CloseCode.refused })

describe('posts', () => {
  it('are stored once, wait for approval, take votes, and outlast a crash', async () => {
    const { server, host, presenter, crowd, arrive } = await start()
    const [ada, bo] = await crowd('Ada', 'Bo')
    const twice = await Promise.all([1, 2].map(() => ada.post('__proto__', ' How\ntall? ')))
    expect(twice.map(({ error }) => error)).toEqual(['', ''])
    expect(ada.own.posts).toMatchObject([{ text: 'How tall?', approval: 'pending' }])
    const [{ id }] = ada.own.posts
    await presenter.sees({ posts: { length: 1, 0: { id, author: { name: 'Ada' } } } })
    expect(await bo.upvote(id)).toMatchObject({ reason: 'invalid' })

    await presenter.command('feature', { post: id })
    await ada.has({ posts: [{ approval: 'approved' }] })
    for (const guest of [ada, bo, bo]) expect((await guest.upvote(id)).error).toBe('')
    await host.sees({ featured: { text: 'How tall?', votes: 2 } })
    await ada.upvote(id, false)

    await server.crash()
    const back = await arrive('Bo')
    expect(back.state.posts).toEqual([{ id, text: 'How tall?', votes: 1 }])
    expect(back.own.upvoted).toEqual([id])
    const again = await server.client('show')
    expect(again.state.featured.id).toBe(id)
    await again.command('moderatePost', { post: id, approval: 'rejected' })
    await again.sees({ featured: null })
    await back.sees({ posts: { length: 0 } })
  })

  it('are refused when offensive, too many, or turned off', async () => {
    const { presenter, arrive } = await start()
    const ada = await arrive('Ada')
    expect(await ada.post('rude', 'What the fuck?')).toMatchObject({ reason: 'filtered' })
    const burst = await Promise.all([...'1234567'].map((key) => ada.post(key, 'Why?')))
    expect(burst.map(({ reason }) => reason).slice(4)).toEqual([undefined, 'limit', 'limit'])

    await presenter.command('configure', { settings: { posts: false } })
    await ada.sees({ posts: null })
    expect(await ada.post('8', 'Why not?')).toMatchObject({ reason: 'closed' })
    expect((await ada.post('1', 'Why?')).error).toBe('')
  })

  it('are not acknowledged while the store cannot write', async () => {
    const { server, arrive } = await start()
    const ada = await arrive('Ada')
    const blocker = new Libsql(server.path)
    blocker.exec('BEGIN IMMEDIATE')
    expect(await ada.post('k', 'Why?')).toMatchObject({ reason: 'storage', retry: true })
    expect(ada.own.posts).toEqual([])
    blocker.exec('ROLLBACK')
    blocker.close()
    expect((await ada.post('k', 'Why?')).error).toBe('')
  })
})

it('passes reactions to the dome and the presenter, while they are on', async () => {
  const { host, presenter, arrive } = await start()
  const ada = await arrive('Ada')
  await presenter.command('configure', { settings: { reactions: false } })
  ada.send({ type: 'ReactionRequest', reaction: 'wow' })
  await ada.sync()
  await presenter.command('configure', { settings: { reactions: true } })
  ada.send({ type: 'ReactionRequest', reaction: 'heart' })
  for (const peer of [host, presenter]) {
    expect((await peer.take({ type: 'ShowReactions' })).counts).toEqual({ heart: 1 })
  }
})

it.each([
  ['next', () => ({})],
  ['remove', ({ user }) => ({ user })],
  ['steer', () => ({ user: null })],
])('lets one guest steer the marker, until a %s', async (action, fields) => {
  const { host, presenter, crowd } = await start()
  const [ada, bo] = await crowd('Ada', 'Bo')
  await presenter.command('steer', { user: ada.user })
  await ada.has({ steering: true })
  await host.sees({ steering: { name: 'Ada' } })
  ada.send({ type: 'SteerRequest', u: 0.1, v: 0.9 })
  await ada.sync()
  bo.send({ type: 'SteerRequest', u: 0.7, v: 0.7 })
  await expect.poll(() => markersOn(host)).toMatchObject([{ id: 'kupol-steered', u: 0.1, v: 0.9 }])

  await presenter.command(action, fields(ada))
  expect(await markersOn(host)).toEqual([])
  await host.sees({ steering: null })
  if (action !== 'remove') await ada.has({ steering: false })
})

describe('names', () => {
  it('turn neutral when offensive, before the host or the disk sees them', async () => {
    const { server, host, presenter, crowd } = await start()
    const [, rude] = await crowd('Ada', 'Fuck you')
    expect(rude.own.name).toBe('Guest 2')
    await host.take({ type: 'server_join', user: rude.user, name: 'Guest 2' })
    await presenter.sees({ roster: [{ name: 'Ada' }, { name: 'Guest 2' }] })
    await presenter.command('next')
    const seen = [host.transcript, presenter.transcript, server.rows('SELECT * FROM guests')]
    expect(JSON.stringify(seen)).not.toMatch(/fuck/i)
  })

  it("can be found, and a presenter's choice sticks", async () => {
    const { server, presenter, crowd, arrive } = await start()
    const [asa] = await crowd('Åsa', 'Bo')
    presenter.send({ type: 'FindGuestsRequest', name: 'ASA' })
    const { guests } = await presenter.take({ type: 'FindGuestsResponse' })
    expect(guests).toEqual([{ user: asa.user, name: 'Åsa' }])

    expect(await presenter.command('rename', { user: 'nobody', name: 'X' })).toContain('no such')
    expect(await presenter.command('rename', { user: asa.user, name: ' ' })).toContain('empty')
    await presenter.command('rename', { user: asa.user, name: 'Åsa L' })
    await asa.has({ name: 'Åsa L' })
    await server.crash()
    expect((await arrive('Åsa')).own.name).toBe('Åsa L')
  })
})

it('keeps a removed guest and their texts out, through a crash, until readmitted', async () => {
  const { server, host, presenter, code, crowd, arrive } = await start()
  await presenter.command('configure', { settings: { approval: false } })
  await presenter.command('ask', { question: QUESTIONS.words })
  const [ada, bo] = await crowd('Ada', 'Bo')
  await ada.answer('words', 'boring')
  await ada.post('k', 'Can we go home?')
  await presenter.command('feature', { post: ada.own.posts[0].id })
  await host.sees({ featured: { votes: 0 }, question: { cloud: { length: 1 } } })

  await presenter.command('remove', { user: ada.user })
  await ada.take({ type: 'server_disconnect', message: Kick.removed })
  const cleared = { featured: null, question: { cloud: { length: 0 } } }
  await host.sees({ ...cleared, roster: { length: 1 } })
  await bo.sees({ guests: 1, posts: { length: 0 } })

  await server.crash()
  const greeting = { token: code, name: 'Eve', device: device('Ada') }
  expect(await server.refusal(greeting)).toEqual(refusedFor(Kick.removed))
  const again = await server.client('show')
  await again.sees({ ...cleared, removed: [{ user: ada.user, name: 'Ada' }] })
  await again.command('readmit', { user: ada.user })
  expect((await arrive('Ada')).user).toBe(ada.user)
})

it('locks out new guests only, through a crash, until the audience ends', async () => {
  const { server, presenter, code, arrive } = await start()
  await arrive('Ada')
  await presenter.command('lock', { on: true })
  await server.crash()
  for (const greeting of [{ token: code }, { token: code, device: device('Bo') }]) {
    expect(await server.refusal(greeting)).toEqual(refusedFor(ROOM_LOCKED))
  }
  await arrive('Ada')

  const host = await server.host('show', true)
  expect(host.state.locked).toBe(true)
  await (await server.client('show')).command('end')
  await host.sees({ locked: false })
  await server.guest(host.code)
})
