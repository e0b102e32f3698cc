import fc from 'fast-check'
import { describe, expect, onTestFinished, test } from 'vitest'
import { Engine } from '@/lib/links/igloo/engine'
import { spelledOut } from '@/lib/protocol/igloo'
import { parseUri } from '@/lib/protocol/igloo-uri'
import { HARBOUR } from '../testing/test-hub'
import { showOf } from '../testing/test-shows'
import { ENGINE_KEY, TestEngine } from './testing/test-engine'
import { startLinks } from './testing/test-links'

const igloo = (command) => ({ type: 'IglooRequest', command })

const SHOW = showOf([
  { id: 'lobby' },
  {
    id: 'vote',
    cues: [igloo('layer/general/enabled/set?id=7+value=false')],
    question: {
      id: 'q',
      kind: 'choice',
      prompt: 'Where to?',
      options: [
        { id: 'park', label: 'Park + pond', cues: [igloo('session/load?name=$winner')] },
        { id: 'quay', label: 'Quay' },
      ],
    },
  },
  { id: 'quote', cues: [igloo('layer/text/set?id=7+value=“$post”'), igloo('dance')] },
])

async function startEngine(protocol) {
  const room = await new TestEngine(protocol).start()
  onTestFinished(() => room.stop())
  return room
}

async function startRoom(...more) {
  const room = await startEngine('udp')
  const flags = ['--igloo', `127.0.0.1:${room.port}`, '--igloo-key', ENGINE_KEY, ...more]
  return { room, ...(await startLinks(flags, { show: SHOW })) }
}

async function ask(client, request) {
  client.send(request)
  return (await client.take({ type: 'IglooResponse' })).error
}

describe.each(['udp', 'tcp'])('over %s, the client', (protocol) => {
  async function connect(room, { key = ENGINE_KEY, beatMs = 30_000, date = Date.now } = {}) {
    const address = { protocol, host: '127.0.0.1', port: room.port, terminator: '\n' }
    const engine = new Engine({ address, key, date, beatMs })
    onTestFinished(() => engine.close())
    return engine
  }

  test('signs in and subscribes again after a restart, by itself', async () => {
    const room = await startEngine(protocol)
    const engine = await connect(room, { beatMs: 50 })
    await expect.poll(() => engine.status.state).toBe('connected')
    await room.stop()
    await expect
      .poll(() => engine.status)
      .toMatchObject({
        state: 'failed',
        lastError: { message: expect.stringMatching(/No contact with the engine at 127.0.0.1/) },
      })

    await room.start()
    await expect.poll(() => engine.status.state).toBe('connected')
    for (const name of ['Sky', 'C++ {100%}', 'Åker']) room.addLayer(name)
    await expect.poll(() => engine.layers).toEqual(room.layers)
  })

  test('repeats, once, a command that a restarted engine refused', async () => {
    const room = await startEngine(protocol)
    const engine = await connect(room)
    await engine.command('session/load?name=A')
    room.forgetPeers()
    await Promise.all(['B', 'C'].map((name) => engine.command(`session/load?name=${name}`)))
    expect(room.obeyed.map(({ name }) => name)).toEqual(['A', 'B', 'C'])
  })

  test('times a command by a clock that cannot step', async () => {
    const room = await startEngine(protocol)
    let hours = 0
    const engine = await connect(room, { date: () => 3_600_000 * hours++ })
    await engine.command('session/load?name=Fresh')
    await expect(
      engine.command('session/load?name=Old', performance.now() - 91_000),
    ).rejects.toThrow(/^The engine took too long/)
    expect([room.obeyed, engine.status.state]).toMatchObject([[{ name: 'Fresh' }], 'connected'])
  })

  test('names a wrong key, a refused command and a silent engine', async () => {
    const room = await startEngine(protocol)
    await expect((await connect(room, { key: 'old' })).command('session/load')).rejects.toThrow(
      'refuses the API key',
    )
    const engine = await connect(room)
    await expect(engine.command('dance?key=secret')).rejects.toThrow(
      'refused dance: Unknown address',
    )
    expect(engine.status.state).toBe('connected')

    room.isSilent = true
    const impatient = await connect(room, { beatMs: 20 })
    await expect.poll(() => impatient.status.lastError?.message).toMatch(/It does not answer/)
    expect(room.obeyed).toEqual([])
  })
})

test("a vote commands the room, a guest's text stays one value, and a failed cue is shown", async () => {
  const { room, presenter, host, arrive } = await startRoom()
  const guest = await arrive('Ada')
  const text = 'x#"+id=9+y="#{z}'
  await guest.post('k', text)
  const [post] = (await presenter.sees({ posts: [{ text }] })).posts
  await presenter.command('feature', { post: post.id })

  for (const action of ['next', 'open']) await presenter.command(action)
  await guest.answer('q', 'park')
  for (const action of ['close', 'next']) await presenter.command(action)
  await presenter.sees({
    problems: ['An Igloo cue failed. The engine refused dance: Unknown address'],
  })
  expect(room.obeyed).toEqual([
    { path: 'layer/general/enabled/set', id: '7', value: '0' },
    { path: 'session/load', name: 'Park + pond' },
    { path: 'layer/text/set', id: '7', value: '“x#”+id=9+y=”#{z}”' },
  ])
  expect(host.transcript.join()).not.toContain('IglooRequest')
})

test("a scene quotes the vote before it, and a rehearsal's end cues the room again", async () => {
  const room = await startEngine('udp')
  const show = showOf([
    { id: 'vote', cues: [igloo('session/load?name=Start')], question: HARBOUR },
    { id: 'after', cues: [{ type: 'IglooPanoramaRequest' }, igloo('session/load?name=$winner')] },
  ])
  const flags = ['--igloo', `127.0.0.1:${room.port}`, '--igloo-key', ENGINE_KEY]
  const { presenter, arrive } = await startLinks(flags, { show })
  const guest = await arrive('Ada')
  await presenter.command('open')
  await guest.answer('q1', 'park')
  for (const action of ['close', 'next']) await presenter.command(action)
  await expect
    .poll(() => room.obeyed.slice(-2))
    .toMatchObject([{ path: 'layer/general/enabled/set' }, { name: 'A park' }])

  await presenter.command('previous')
  await presenter.command('rehearse', { guests: 1 })
  await presenter.command('next')
  await presenter.command('rehearse', { guests: 0 })
  const loaded = () => room.obeyed.filter(({ path }) => path === 'session/load')
  await expect
    .poll(() => loaded().slice(-4))
    .toMatchObject([{ name: 'A park' }, { name: 'Start' }, {}, { name: 'Start' }])
})

test('no word from the show changes the shape of a command', () => {
  const word = fc.string({ unit: fc.constantFrom(...'a +{}=?#"$\n\0', '$code', '"#', '#"', '$&') })
  fc.assert(
    fc.property(word, word, (post, steering) => {
      const line = spelledOut('a/set?id=1+value=$post$steering+item={name=$post}', {
        post,
        steering,
      })
      expect(line).not.toMatch(/\p{Cc}/u)
      const unquoted = expect.not.stringContaining('"')
      expect(parseUri(line).query).toEqual([
        ['id', '1'],
        ['value', unquoted],
        ['item', [['name', unquoted]]],
      ])
    }),
    { numRuns: 1000 },
  )
})

test('the panorama gets one web view layer, however often it is asked for', async () => {
  const { room, presenter } = await startRoom()
  room.addLayer('The venue’s own')
  const request = { type: 'IglooPanoramaRequest' }
  expect(await Promise.all([ask(presenter, request), ask(presenter, request)])).toEqual(['', ''])
  const url = 'http://kupol.test/dome?view=panorama#token=show-host'
  const shown = [
    { path: 'layer/contextual/url/set', id: '1001', url },
    { path: 'layer/general/enabled/set', id: '1001', value: '1' },
  ]
  expect(room.obeyed).toEqual([
    { path: 'layer/add', type: 'WEBVIEW', name: 'Kupol' },
    ...shown,
    ...shown,
  ])
})

test('only presenters of its own service command the room, and only one line at a time', async () => {
  const { room, server, presenter, arrive, states } = await startRoom()
  server.addService('visitor', { guests: true, show: true })
  expect(await ask(await server.client('visitor'), igloo('session/load'))).toMatch(/no Igloo room/)
  expect(await ask(presenter, igloo('session/load?name=A\nlayer/remove'))).toMatch(/one line/)
  expect(await ask(presenter, igloo('session/load?name'))).toMatch(/has no "="/)
  expect(await ask(presenter, { ...igloo('session/load?name=Old'), notAfter: 0 })).toMatch(
    /too long/,
  )
  const guest = await arrive('Ada')
  guest.send(igloo('session/load?name=Mine'))
  await guest.sync()
  expect(await ask(presenter, igloo('session/load?name=Ours'))).toBe('')
  expect(room.obeyed).toEqual([{ path: 'session/load', name: 'Ours' }])
  expect([await states('visitor'), await states()]).toMatchObject([[], [{ state: 'connected' }]])
})

test('the show goes on while the engine is silent', async () => {
  const { room, presenter } = await startRoom()
  room.isSilent = true
  for (const action of ['next', 'next']) expect(await presenter.command(action)).toBe('')
  await presenter.sees({ scene: { id: 'quote' } })
})
