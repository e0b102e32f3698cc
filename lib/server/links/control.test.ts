import { execFile, spawn, spawnSync } from 'node:child_process'
import { createSocket } from 'node:dgram'
import { once } from 'node:events'
import { existsSync } from 'node:fs'
import { createServer } from 'node:net'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { encode } from 'node-osc'
import { describe, expect, onTestFinished, test } from 'vitest'
import { IDLE_MS } from '@/lib/links/control/sockets'
import { STALL_MS } from '@/lib/links/link-client'
import { HARBOUR, temporaryFolder } from '../testing/test-hub'
import { LOGIN, startControl } from './testing/test-control'

describe.each(['UDP', 'TCP'])('over %s', (kind) => {
  test('a stranger gets only errors and pongs, even from an address that has a key', async () => {
    const { desk, link, presenter } = await startControl(kind)
    const [known, stranger] = [await desk(), await desk()]
    expect(await known.say('/apiKey?value=show-client')).toEqual(['app/authorised?version=1.0'])
    const replies = await stranger.say(
      'show/code/get',
      'layerList/subscribe',
      'show/next',
      'nothing',
      'apikey?value=show-host',
      'apikey',
    )
    expect(replies).toEqual(
      Array(6).fill(expect.stringMatching(/^error\?type=notAuthorised\+message=/)),
    )
    expect([known.isAuthorised, stranger.isAuthorised, presenter.state.scene.id]).toEqual([
      true,
      false,
      'lobby',
    ])
    expect(link.status).toMatchObject({
      state: 'connected',
      detail: expect.stringContaining('1 controller'),
      lastError: { message: 'That is not a client token' },
    })
  })

  test('a desk runs a vote, and hears of the winner only at the reveal', async () => {
    const { desk, code, crowd } = await startControl(kind)
    const [ada] = await crowd('Ada')
    const { say, heard } = await desk()
    expect(
      await say(LOGIN, 'show/code/get', 'show/guests/get', 'show/next', 'show/scene/get'),
    ).toEqual([
      'app/authorised?version=1.0',
      `show/code/get?value=${code}`,
      'show/guests/get?value=1',
      'show/scene/get?value=quay+number=2+title="#Q+A#"',
    ])
    await say('question/open', 'question/tally/subscribe', 'question/winner/subscribe')
    await ada.answer('q1', 'park')
    await expect
      .poll(() => heard)
      .toContain(
        'question/tally/get?id=q1+open=1+answered=1+option={id=homes+name=Homes+value=0}+option={id=park+name=A park+value=1}',
      )
    await say('question/tally/unsubscribe')
    expect(await say('question/close')).toEqual([])
    expect(await say('question/reveal')).toEqual(['question/winner/get?id=q1+value=park'])

    await say('question/winner/unsubscribe')
    expect(
      await say(
        'show/scene/set?value=3',
        'show/previous',
        'show/blackout/set?value=1',
        'show/scene/get',
        'show/blackout/get',
      ),
    ).toEqual([expect.stringContaining('value=quay'), 'show/blackout/get?value=1'])
  })
})

test('a desk sets the volume and mutes, and a level out of range changes nothing', async () => {
  const { say } = await (await startControl('TCP')).desk()
  await say(LOGIN)
  const gets = ['sound/volume/get', 'sound/mute/get']
  expect(await say(...gets)).toEqual(['sound/volume/get?value=0.8', 'sound/mute/get?value=0'])
  const sets = ['volume/set?value=0,25', 'mute/set?value=1', 'volume/set?value=80']
  expect(await say(...sets.map((set) => `sound/${set}`), ...gets)).toEqual([
    expect.stringContaining('invalidAddress'),
    'sound/volume/get?value=0.25',
    'sound/mute/get?value=1',
  ])
})

test('a desk changes the picture as a presenter would, and follows others’ changes', async () => {
  const { desk, host, presenter } = await startControl('TCP')
  const { say, heard } = await desk()
  await say(LOGIN, 'layer/opacity/subscribe?id=parks')
  const sets = [
    'opacity/set?id=parks+value=0,5',
    'emission/set?id=parks+value=2',
    'geometry/scale/set?id=parks+scale=0.8',
    'geometry/position/set?id=parks+x=0.25',
  ]
  expect(
    await say(
      'layer/add?raster=parks',
      'layer/add?id=tint+type=COLOR+color=00aa55',
      ...sets.map((set) => `layer/${set}`),
      'light/time/set?value=18:30',
    ),
  ).toEqual(['layer/opacity/get?id=parks+value=1', 'layer/opacity/get?id=parks+value=0.5'])
  await host.take({ type: 'LightRequest', solar_time: 18.5, role: 'client' })
  await presenter.take({
    type: 'ShowPicture',
    layers: [{ opacity: 0.5, emission: 2, geometry: { x: 0.25, y: 0.5, scale: 0.8 } }],
  })
  expect(
    await say(
      ...[
        'layer/emission',
        'layer/geometry/scale',
        'layer/geometry/position',
        'light/time',
        'layerList',
      ].map((path) => `${path}/get?id=parks`),
    ),
  ).toEqual([
    'layer/emission/get?id=parks+value=2',
    'layer/geometry/scale/get?id=parks+value=0.8',
    'layer/geometry/position/get?id=parks+x=0.25+y=0.5',
    'light/time/get?value=18.5',
    'layerList/get?layer={id=parks+name=parks+type=image}+layer={id=tint+name=tint+type=color}',
  ])

  presenter.send({ type: 'LayerRequest', flush: false, layers: [{ id: 'parks', opacity: 0.1 }] })
  await expect.poll(() => heard.splice(0)).toEqual(['layer/opacity/get?id=parks+value=0.1'])
  host.send({ type: 'LayerResponse', id: 'parks', error: 'raster: missing' })
  await expect.poll(() => heard.splice(0)).toEqual([expect.stringContaining('raster: missing')])
  expect(
    await say('layer/remove?id=parks', 'layerList/get', 'layerList/clear', 'layerList/get'),
  ).toEqual(['layerList/get?layer={id=tint+name=tint+type=color}', 'layerList/get'])
})

test('a mistake gets an error that names it', async () => {
  const { say } = await (await startControl('TCP')).desk()
  await say(LOGIN)
  const mistakes = {
    'show/code/set?value=A': 'invalidAddress.*no show/code/set',
    'layer/opacity/set?id=x+value=1': 'invalidAddress.*no layer "x"',
    'layer/opacity/subscribe': 'invalidAddress.*id: is missing',
    'light/time/set?value=noon': 'invalidAddress.*value: expected a number',
    'layer/add?type=WEBVIEW+id=a': 'invalidAddress.*type',
    'show/scene/set?value=9': 'invalidAddress.*no scene',
    'layer/add?id={a=1': 'invalidAddress.*brace',
    'question/close': 'systemLocked',
  }
  expect(await say(...Object.keys(mistakes), 'error?type=x')).toEqual(
    Object.values(mistakes).map((cause) => expect.stringMatching(`^error\\?type=${cause}`)),
  )
})

test('TCP takes lines however they are split, joined or ended', async () => {
  const { desk, presenter } = await startControl('TCP')
  const { socket, say } = await desk()
  socket.setNoDelay()
  for (const byte of Buffer.from(`${LOGIN}\r\nlayer/add?raster=älv\0`)) {
    await new Promise((resolve) => socket.write(Buffer.of(byte), () => setImmediate(resolve)))
  }
  expect(await say('layerList/get\rshow/guests/get')).toEqual([
    expect.any(String),
    'layerList/get?layer={id=älv+name=älv+type=image}',
    'show/guests/get?value=0',
  ])

  ;(await desk()).socket.end(`${LOGIN}\nshow/next\nshow/next`)
  await presenter.sees({ scene: { id: 'end' } })
  const endless = await desk()
  endless.write('x'.repeat(70_000))
  await expect.poll(() => endless.socket.destroyed).toBe(true)
})

test('an idle UDP peer expires, and a rotated key ends a session', async () => {
  const { desk, clock, link, server } = await startControl('UDP')
  const [idle, busy] = [await desk(), await desk()]
  for (const each of [idle, busy]) await each.say(LOGIN)
  clock.ms = IDLE_MS - 1
  await busy.say()
  clock.ms = IDLE_MS
  await expect.poll(() => link.status.detail).toContain('1 controller')
  for (const each of [idle, busy]) await each.say()
  expect([idle.isAuthorised, busy.isAuthorised]).toEqual([false, true])

  server.hub.services.rotate(server.hub.relay.serviceOfClient('show-client').id, ['client'])
  await expect.poll(() => link.status.state).toBe('waiting')
  expect(await busy.say(LOGIN)).toEqual([expect.stringContaining('notAuthorised')])
})

test('a stranger’s flood gets few errors', async () => {
  const { say } = await (await startControl('TCP')).desk()
  expect(await say('x\n'.repeat(2000))).toHaveLength(20)
})

test('a stranger’s packet of many messages gets one reply', async () => {
  const { say } = await (await startControl('UDP')).desk()
  expect(await say('show/next\n'.repeat(1000))).toEqual([expect.stringContaining('notAuthorised')])
})

test('on a plain service it passes layers to the host, and says that there is no show', async () => {
  const { desk, server } = await startControl('UDP')
  const host = await server.host()
  const replies = await (
    await desk()
  ).say('apikey?value=plain-client', 'layer/opacity/set?id=theirs+value=0.3', 'show/next')
  expect(replies[1]).toContain('does not run a show')
  await host.take({ type: 'LayerRequest', flush: false, layers: [{ id: 'theirs', opacity: 0.3 }] })
})

test('a port that is taken is reported, and used once it is free', async () => {
  const other = createServer().listen(0, '127.0.0.1')
  await once(other, 'listening')
  const { link } = await startControl('TCP', { port: other.address().port, retryMs: 20 })
  expect(link.status).toMatchObject({
    state: 'failed',
    lastError: { message: expect.stringContaining('Another program') },
  })
  other.close()
  await expect.poll(() => link.status.state).toBe('waiting')
})

describe('a button', () => {
  /** An OSC message with one argument, written by the specification. */
  function osc(address, tag, hex = '') {
    const padded = (text) => Buffer.from(text.padEnd(text.length + 4 - (text.length % 4), '\0'))
    return Buffer.concat([padded(address), padded(`,${tag}`), Buffer.from(hex, 'hex')])
  }
  const click = (address) => [osc(address, 'f', '3f800000'), osc(address, 'f', '00000000')]

  test.each([
    ['floats', ['f', '3f800000'], ['f', '00000000']],
    ['a negative zero', ['f', '3f800000'], ['f', '80000000']],
    ['integers', ['i', '0000007f'], ['i', '00000000']],
    ['long integers', ['h', '0000000000000001'], ['h', '0000000000000000']],
    ['doubles', ['d', '3ff0000000000000'], ['d', '0000000000000000']],
    ['booleans', ['T'], ['F']],
    ['strings', ['s', '31000000'], ['s', '302e3000']],
    ['an impulse', ['I'], ['F']],
  ])('that sends %s takes one step', async (_, press, release) => {
    const { say } = await (await startControl('OSC')).desk()
    await say(LOGIN)
    expect(
      await say(osc('/show/next', ...press), osc('/show/next', ...release), 'show/scene/get'),
    ).toEqual([expect.stringContaining('value=quay')])
  })

  test('acts once on every path, and 0 stays a value where it is one', async () => {
    const { say } = await (await startControl('OSC')).desk()
    expect(await say(...click(`/${LOGIN}`))).toEqual(['app/authorised?version=1.0'])
    expect(
      await say(
        ...[osc('/show/scene/set', 'i', '00000002'), osc('/show/scene/set', 'i', '00000000')],
        ...click('/show/scene/set?value=3'),
        'show/scene/get',
        ...['/layer/add?raster=a', '/layer/add?raster=b', '/layer/remove?id=b'].flatMap(click),
        ...click('/layer/emission/set?id=a+value=2'),
        ...click('/layer/opacity/set?id=a'),
        ...click('/show/blackout/set'),
        'layer/geometry/position/set?id=a+x=0.2+value=1',
        'layer/geometry/position/set?id=a+x=0.9+value=0',
        ...['layer/emission', 'layer/opacity', 'layer/geometry/position', 'show/blackout'].map(
          (path) => `${path}/get?id=a`,
        ),
      ),
    ).toEqual([
      expect.stringContaining('value=end'),
      'layer/emission/get?id=a+value=2',
      'layer/opacity/get?id=a+value=0',
      'layer/geometry/position/get?id=a+x=0.2+y=0.5',
      'show/blackout/get?value=0',
    ])
  })

  test.each(['UDP', 'TCP'])('is let go over %s too, and quick presses all count', async (kind) => {
    const { say } = await (await startControl(kind)).desk()
    await say(LOGIN)
    const releases = ['0', '0.0', '0,0', 'false', 'OFF'].map((off) => `show/previous?value=${off}`)
    expect(await say('show/next?value=1', 'show/next', ...releases, 'show/scene/get')).toEqual([
      expect.stringContaining('value=end'),
    ])
  })
})

test.each([
  [
    'value=+tie=level',
    {
      ...HARBOUR,
      options: [
        { id: 'homes', label: 'Homes' },
        { id: 'park', label: 'Park' },
      ],
    },
    {},
  ],
  ['value=homes+tie=order', HARBOUR, {}],
  ['value=park+tie=presenter', HARBOUR, { tieBreak: 'park' }],
])('a desk is told of a tie as %s', async (told, question, fields) => {
  const { desk, crowd, presenter } = await startControl('TCP')
  const [[ada, bo], { say }] = [await crowd('Ada', 'Bo'), await desk()]
  await say(LOGIN)
  await presenter.command('ask', { question })
  await Promise.all([ada.answer('q1', 'park'), bo.answer('q1', 'homes')])
  await presenter.command('reveal', fields)
  await expect.poll(() => say('question/winner/get')).toEqual([`question/winner/get?id=q1+${told}`])
})

test('a command that names a scene or a round that has passed does nothing', async () => {
  const { desk, presenter } = await startControl('TCP')
  const { say } = await desk()
  await say(LOGIN, 'show/next?from=lobby', 'show/next?from=lobby', 'question/open')
  const { round } = (await presenter.sees({ scene: { id: 'quay' }, question: { open: true } }))
    .question
  await expect.poll(() => say('question/round/get')).toEqual([`question/round/get?value=${round}`])
  await presenter.command('reset')
  expect(await say(`question/close?round=${round}`, 'question/tally/get')).toEqual([
    expect.stringContaining('open=1'),
  ])
})

test('TCP loses nothing of a long burst', async () => {
  const { say } = await (await startControl('TCP')).desk()
  await say(LOGIN)
  expect(await say('show/guests/get\n'.repeat(2000))).toHaveLength(2000)
})

test('presses that piled up while the show was held up are refused, but levels are set', async () => {
  const { desk, clock, presenter } = await startControl('TCP')
  const { say } = await desk()
  await say(LOGIN)
  // The presenter hears of the step before the desk's next message has its turn.
  presenter.socket.once('message', () => (clock.ms += STALL_MS + 1))
  expect(await say('show/next\nshow/next\nlight/time/set?value=9\nlight/time/get')).toEqual([
    expect.stringMatching(/systemLocked.*too late/),
    'light/time/get?value=9',
  ])
  expect(await say('show/next', 'show/scene/get')).toEqual([expect.stringContaining('value=end')])
})

test('oscsend is understood in all three forms, and oscdump reads the replies', async ({
  skip,
}) => {
  skip(
    ['oscsend', 'socat'].some((tool) => spawnSync(tool).error),
    'Install liblo-tools and socat.',
  )
  const { link, host } = await startControl('OSC')
  const oscsend = (...args) =>
    promisify(execFile)('oscsend', ['127.0.0.1', String(link.port), ...args])
  await oscsend('light/time/set?value=3')
  await oscsend('light/time/set?apikey=show-client+value=6')
  await oscsend('/light/time/set', 'sssf', 'apikey', 'show-client', 'value', '7.1')
  await oscsend('light/time/set?apikey=show-client=', 'i', '8')
  for (const solar_time of [6, 7.1, 8]) await host.take({ type: 'LightRequest', solar_time })
  expect(host.heard({ type: 'LightRequest', solar_time: 3 })).toEqual([])

  // On a port, oscdump would listen on every address.
  const path = join(temporaryFolder(), 'osc')
  const oscdump = spawn('oscdump', ['-L', `osc.unix://${path}`])
  onTestFinished(() => oscdump.kill())
  let dumped = ''
  oscdump.stdout.on('data', (chunk) => (dumped += chunk))
  await expect.poll(() => existsSync(path)).toBe(true)
  const socket = createSocket('udp4').bind(0, '127.0.0.1')
  onTestFinished(() => socket.close())
  socket.send(
    encode({ address: 'light/time/get', args: ['apikey', 'show-client'] }),
    link.port,
    '127.0.0.1',
  )
  const [input] = await once(socket, 'message')
  spawnSync('socat', ['-u', 'STDIN', `UNIX-SENDTO:${path}`], { input })
  await expect.poll(() => dumped).toContain('/light/time/get?value=8')
})
