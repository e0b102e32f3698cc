import Libsql from 'libsql'
import { describe, expect, it } from 'vitest'
import { GuestShowState } from '@/lib/protocol/guest-state'
import { HostShowState, PresenterShowState } from '@/lib/protocol/show-state'
import { layersOn, pictureOf } from './testing/picture'
import { device, HARBOUR, startHub, startVote, TOPOLOGIES } from './testing/test-hub'

describe.each(TOPOLOGIES)('a vote, with %s', (_, topology) => {
  it("counts one answer a guest, and runs the winner's cues at the close", async () => {
    const { server, host, presenter, code } = await startVote(topology)
    const guests = await Promise.all([1, 2, 3].map((n) => server.guest(code, `Guest ${n}`)))
    for (const [at, value] of [
      [0, 'park'],
      [0, 'park'],
      [1, 'homes'],
      [1, 'park'],
      [2, 'homes'],
    ]) {
      expect(await guests[at].answer('q1', value)).toMatchObject({ question: 'q1', error: '' })
    }
    const tally = { park: 2, homes: 1 }
    await presenter.sees({ code, guests: 3, question: { open: true, answered: 3, tally } })
    await host.sees({ question: { tally } })
    expect(await layersOn(host)).not.toContain('c')

    expect(await presenter.command('close')).toBe('')
    expect(await layersOn(host)).toEqual(['c'])
    await guests[2].sees({ question: { open: false, winner: 'park', tally, answer: 'homes' } })
  })

  it('refuses invalid and late answers, but confirms a resent one that counted', async () => {
    const { server, presenter, code } = await startVote(topology)
    const guest = await server.guest(code)
    expect((await guest.answer('q1', 'moon')).error).toContain('not one of the options')
    expect((await guest.answer('q1', true)).error).toContain('value')
    expect((await guest.answer('q2', 'park')).error).toContain('not been asked')
    await guest.answer('q1', 'park')
    await presenter.command('close')
    expect((await guest.answer('q1', 'homes')).error).toContain('closed')
    expect((await guest.answer('q1', 'park')).error).toBe('')
    await presenter.sees({ question: { open: false, answered: 1, tally: { park: 1, homes: 0 } } })
  })

  it('counts exactly the acknowledged answers when they race the close', async () => {
    const { server, presenter, code } = await startVote(topology)
    const guests = await Promise.all(Array.from({ length: 40 }, () => server.guest(code)))
    const first = await guests[0].answer('q1', 'park')
    const early = guests.slice(1, 20).map((guest) => guest.answer('q1', 'park'))
    const closing = presenter.command('close')
    const late = guests.slice(20).map((guest) => guest.answer('q1', 'park'))
    const replies = [first, ...(await Promise.all([...early, ...late]))]
    await closing

    const { question } = await presenter.sees({ question: { open: false } })
    expect(question.tally.park).toBe(replies.filter(({ error }) => !error).length)
  })

  it('keeps answers when it is reopened, or asked twice', async () => {
    const { server, presenter, code } = await startVote(topology)
    const [ada, bo] = [await server.guest(code), await server.guest(code)]
    await ada.answer('q1', 'park')
    await presenter.command('ask', { question: HARBOUR })
    await presenter.command('close')
    await presenter.command('open')
    await bo.answer('q1', 'homes')
    await presenter.command('close', { tieBreak: 'park' })
    const { question } = await presenter.sees({ question: { open: false, answered: 2 } })
    expect(question.winner).toBe('park')
  })
})

describe.each(TOPOLOGIES)('who hears what, with %s', (_, topology) => {
  it('keeps guests and the host apart', async () => {
    const { server, host, presenter, code } = await startVote(topology)
    const guest = await server.guest(code, 'Ada')
    const { user } = await host.take({ type: 'server_join', role: 'guest' })
    guest.send({ type: 'ResetRequest' })
    guest.send({ type: 'ShowRequest', action: 'close' })
    await guest.answer('q1', 'park')
    expect(guest.heard({ type: 'ErrorResponse' })).toHaveLength(2)

    host.send({ foo: 1 })
    host.send({ foo: 2, user })
    await presenter.take({ foo: 1 })
    await host.take({ type: 'server_error', message: `User ${user} not found` })
    await guest.sync()
    expect(guest.inbox.filter((message) => 'foo' in message)).toEqual([])
    expect(host.heard({ role: 'guest' })).toEqual([])
  })

  it('shows a phone no live tally, notes, cues, names or secrets', async () => {
    const { server, host, presenter, code } = await startVote(topology)
    const guest = await server.guest(code, 'Ada', device('ada'))
    await (await server.guest(code, 'Bodil', device('bodil'))).answer('q1', 'park')
    const state = await guest.sees({ question: { answered: 1 } })
    expect(state.question.tally).toBeNull()
    expect(JSON.stringify(guest.inbox)).not.toMatch(/notes|cues|Bodil|bodil|show-(host|client)/)

    // Parsing strips unknown fields, so equality means that there were none.
    expect(GuestShowState.parse(state)).toEqual(state)
    expect(HostShowState.parse(host.state)).toEqual(host.state)
    expect(PresenterShowState.parse(presenter.state)).toEqual(presenter.state)
  })

  it('tells a presenter to open the dome first, and when it comes and goes', async () => {
    const server = await startHub(topology)
    const presenter = await server.client('show')
    await presenter.sees({ code: null, hostConnected: false, scene: { lobby: true } })
    expect(await presenter.command('next')).toContain('dome')
    const host = await server.host('show', true)
    await presenter.sees({ joinUrl: `http://kupol.test/j/${host.code}`, hostConnected: true })
    await host.leave()
    await presenter.sees({ code: host.code, hostConnected: false })
  })

  it('names the field of a bad request', async () => {
    const { presenter } = await startVote(topology)
    expect(await presenter.command('dance')).toContain('action')
    const question = { ...HARBOUR, options: [{ id: 'a' }] }
    expect(await presenter.command('ask', { question })).toContain('question.options.0.label')
  })

  it('tells the presenter of a cue that the host could not follow', async () => {
    const { host, presenter } = await startVote(topology)
    host.send({ type: 'LayerResponse', id: 'noise', error: 'no such file' })
    await presenter.sees({ problems: ['The dome could not show layer "noise": no such file'] })
    host.send({ type: 'LayerResponse', id: 'noise', error: '' })
    await expect.poll(() => presenter.state.problems).toEqual([])
  })
})

describe.each(TOPOLOGIES)('coming back, with %s', (_, topology) => {
  it("replays the picture, a touch table's changes included, also after a restart", async () => {
    const { server, host, presenter, code } = await startVote(topology)
    await (await server.guest(code)).answer('q1', 'park')
    await presenter.command('close')
    presenter.send({ type: 'LayerRequest', flush: false, layers: [{ id: 'c', opacity: 0.4 }] })
    presenter.send({ type: 'LightRequest', solar_time: 9 })
    presenter.send({ type: 'SetMapMarkerRequest', id: 1, u: 0.2, v: 0.3, radius: 0.1 })
    await presenter.sync()
    const picture = await pictureOf(host)
    expect(picture).toMatchObject({ layers: [{ opacity: 0.4 }], markers: [{ id: 1 }] })

    expect(await pictureOf(await server.host('show', true))).toEqual(picture)
    await server.restart()
    expect(await pictureOf(await server.host('show', true))).toEqual(picture)
  })

  it('tells a returning phone its own answer, and counts it once', async () => {
    const { server, code } = await startVote(topology)
    await (await server.guest(code, 'Ada', device('ada'))).answer('q1', 'park')
    await server.restart()
    const back = await server.guest(code, 'Ada', device('ada'))
    expect(back.state.question).toMatchObject({ open: true, answer: 'park', answered: 1 })
    await back.answer('q1', 'homes')
    const presenter = await server.client('show')
    expect(presenter.state.question.tally).toEqual({ park: 0, homes: 1 })
  })

  it('starts afresh with a new code when the presenter ends the show', async () => {
    const { server, host, presenter, code } = await startVote(topology)
    const guest = await server.guest(code)
    await guest.answer('q1', 'park')
    await presenter.command('close')
    await presenter.command('end')

    expect((await guest.take({ type: 'server_disconnect' })).message).toBe('Session ended by host')
    expect(await layersOn(host)).not.toContain('c')
    expect(host.heard({ type: 'server_code' })).toHaveLength(2)
    await presenter.sees({ code: host.code, guests: 0, question: null, scene: { lobby: true } })
  })
})

describe('when the store cannot write', () => {
  it('acknowledges nothing, tells the presenter, lets the show go on, and recovers', async () => {
    const { server, presenter, code } = await startVote()
    const blocker = new Libsql(server.path)
    blocker.exec('BEGIN IMMEDIATE')

    const guest = await server.guest(code, 'Ada', device('ada'))
    expect(await guest.answer('q1', 'park')).toMatchObject({
      error: expect.stringContaining('could not be stored'),
      retry: true,
    })
    await expect.poll(() => presenter.state.problems).toEqual([expect.stringContaining('locked')])
    expect(presenter.state.question.answered).toBe(0)
    expect(await presenter.command('ask', { question: { ...HARBOUR, id: 'q2' } })).toBe('')

    blocker.exec('ROLLBACK')
    blocker.close()
    await expect.poll(() => presenter.state.problems).toEqual([])
    expect((await guest.answer('q2', 'homes')).error).toBe('')

    await server.restart()
    const back = await server.guest(code, undefined, device('ada'))
    expect(back.state.question).toMatchObject({ id: 'q2', answer: 'homes', answered: 1 })
  })

  it('survives a full disk', async () => {
    const { server, presenter, code } = await startVote()
    const long = 'x'.repeat(100)
    const options = [{ id: long, label: 'Long' }]
    await presenter.command('ask', { question: { ...HARBOUR, options } })
    const guests = await Promise.all(Array.from({ length: 60 }, () => server.guest(code)))
    const setPageLimit = (pages) =>
      server.database.all({ parse: (row) => row }, `PRAGMA max_page_count = ${pages}`)

    setPageLimit(1)
    const replies = await Promise.all(guests.map((guest) => guest.answer('q1', long)))
    const counted = replies.filter(({ error }) => !error).length
    expect(counted).toBeLessThan(60)
    expect(server.logs.map(({ cause }) => cause)).toContain(
      'The disk is full. Free some space on it.',
    )

    setPageLimit(100_000)
    await server.restart()
    expect((await server.client('show')).state.question.answered).toBe(counted)
  })
})
