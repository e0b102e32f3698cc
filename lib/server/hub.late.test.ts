// What comes late must not act on what has changed since.
import { describe, expect, it } from 'vitest'
import { device, HARBOUR, startHub, startShow, TOPOLOGIES } from './testing/test-hub'
import { QUESTIONS, showOf } from './testing/test-shows'

describe.each(TOPOLOGIES)('a greeting that its own retry has overtaken, on %s', (_, options) => {
  it('displaces neither the dome nor a phone, and a live sender gets in on its next try', async () => {
    const server = await startHub(options)
    const [lateDome, latePhone] = [await server.knock(), await server.knock()]
    // As old as a socket that a page gives up on. Between nodes, an age is not exact to the moment.
    for (const { hub } of server.nodes ?? [server]) {
      for (const socket of hub.gateway.sockets) socket.openedAt -= 60_000
    }
    const dome = await server.host('show', true)
    const phone = await server.guest(dome.code, 'Ada', device('ada'))

    lateDome.send({ token: 'show-host', resume: true })
    latePhone.send({ token: dome.code, device: device('ada') })
    expect([await lateDome.closed, await latePhone.closed]).toEqual([1013, 1013])
    await Promise.all([dome.sync(), phone.sync()])
    expect([...dome.inbox, ...phone.inbox].map(({ type }) => type)).not.toContain(
      'server_disconnect',
    )

    await server.host('show', true)
    expect(await dome.closed).toBe(4000)
  })
})

it('lets the latest greeting win among hosts that do not resume, as Omni does', async () => {
  const server = await startHub()
  const late = await server.knock()
  const first = await server.host()
  late.send({ token: 'plain-host' })
  expect(await first.closed).toBe(4000)
})

describe('a command', () => {
  const STORY = showOf([
    { id: 'one', question: HARBOUR },
    { id: 'two', question: QUESTIONS.choice },
    { id: 'three' },
  ])

  async function secondQuestion() {
    const show = await startShow(STORY)
    const { presenter } = show
    await presenter.command('open')
    const first = await presenter.sees({ question: { open: true } })
    for (const action of ['close', 'next', 'open']) await presenter.command(action)
    await (await show.arrive('Ada')).answer('choice', 'a')
    return { ...show, first }
  }
  const stateNow = async (server) => (await server.client('show')).state

  it('does nothing once the moment, round, scene or audience that it names is gone', async () => {
    const { server, presenter, first } = await secondQuestion()
    const before = await stateNow(server)
    const aims = [
      { moment: first.moment },
      { round: first.question.round },
      { from: 'one' },
      { code: 'AAAA' },
    ]
    for (const aim of aims) {
      for (const action of [
        'reset',
        'close',
        'reveal',
        'timer',
        'next',
        'previous',
        'goto',
        'end',
      ]) {
        expect(await presenter.command(action, { seconds: 1, scene: 'one', ...aim })).toBe('')
      }
    }
    const { moment, question } = await stateNow(server)
    expect({ moment, question }).toEqual({ moment: before.moment, question: before.question })
    expect(question).toMatchObject({ open: true, answered: 1 })

    await presenter.command('close', {
      moment,
      round: question.round,
      from: 'two',
      code: before.code,
    })
    expect((await stateNow(server)).question.open).toBe(false)
  })

  it('does not reopen a question that was opened and closed since it was sent', async () => {
    const { server, presenter } = await startShow(STORY)
    const { moment } = await stateNow(server)
    for (const action of ['open', 'close', 'dismiss']) await presenter.command(action)
    await presenter.command('open', { moment })
    expect((await stateNow(server)).question).toBeNull()
  })

  it('is refused past its deadline, and so is a change to the picture', async () => {
    const { server, host, presenter } = await secondQuestion()
    const { clock } = await stateNow(server)
    presenter.send({ type: 'LightRequest', solar_time: 1, notAfter: clock - 1 })
    expect(await presenter.command('reset', { notAfter: clock - 1 })).toContain('took too long')
    presenter.send({ type: 'LightRequest', solar_time: 2, notAfter: clock + 600_000 })
    await host.take({ solar_time: 2 })
    expect(host.heard({ solar_time: 1 })).toEqual([])
    expect((await stateNow(server)).question.answered).toBe(1)
  })

  it("is obeyed however quickly it follows a program's last", async () => {
    const { server, presenter } = await startShow(STORY)
    const actions = ['open', 'close', 'next', 'open', 'close', 'next']
    for (const action of actions) presenter.send({ type: 'ShowRequest', action })
    await Promise.all(actions.map(() => presenter.take({ type: 'ShowResponse', error: '' })))
    expect((await stateNow(server)).scene.id).toBe('three')
  })
})

describe('a quiz whose answer has been shown', () => {
  const QUIZ = { ...QUESTIONS.quiz, seconds: 3600 }
  const scorers = async (server) =>
    (await server.client('show')).state.question.leaders.map(({ name }) => name)

  it('keeps the points that were earned, and gives no more when reopened after a crash', async () => {
    const { server, presenter, crowd } = await startShow()
    const [ada, bo] = await crowd('Ada', 'Bo')
    await presenter.command('ask', { question: QUIZ })
    await Promise.all([ada.answer('quiz', 'b'), bo.answer('quiz', 'a')])
    await presenter.command('close')
    await server.crash()

    const again = await server.client('show')
    await again.command('open')
    await again.sees({ question: { open: true, spoiled: true } })
    for (const guest of await crowd('Ada', 'Bo', 'Cy')) {
      expect((await guest.answer('quiz', 'b')).error).toBe('')
    }
    await again.command('close')
    expect(await scorers(server)).toEqual(['Ada'])
  })

  it.each([['open'], ['reset'], ['ask', { question: QUIZ }]])(
    'gives no points after %s',
    async (...command) => {
      const { server, presenter, arrive } = await startShow()
      const ada = await arrive('Ada')
      await presenter.command('ask', { question: QUIZ })
      await presenter.command('close')
      await presenter.command(...command)
      await ada.answer('quiz', 'b')
      await presenter.command('close')
      expect(await scorers(server)).toEqual([])
    },
  )

  it.each([
    ['it was left before its answer came up', [['ask', { question: HARBOUR }]], QUIZ],
    [
      'the options are others',
      [['close']],
      { ...QUIZ, options: QUIZ.options.map(({ id }) => ({ id, label: `New ${id}` })) },
    ],
  ])('is another quiz if %s', async (_, commands, question) => {
    const { server, presenter, arrive } = await startShow()
    const ada = await arrive('Ada')
    await presenter.command('ask', { question: QUIZ })
    for (const command of commands) await presenter.command(...command)
    await presenter.command('ask', { question })
    await ada.answer('quiz', 'b')
    await presenter.command('close')
    expect(await scorers(server)).toEqual(['Ada'])
  })

  it.each([
    ['to an empty room', QUIZ, []],
    ['to the presenter alone', { ...QUIZ, hidden: true }, ['Bo']],
  ])('still gives points if it was shown %s', async (_, question, present) => {
    const { server, presenter, arrive, crowd } = await startShow()
    await crowd(...present)
    await presenter.command('ask', { question })
    for (const action of ['close', 'open']) await presenter.command(action)
    await (await arrive('Ada')).answer('quiz', 'b')
    await presenter.command('reveal')
    expect(await scorers(server)).toEqual(['Ada'])
  })
})
