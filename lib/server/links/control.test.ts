import { execFile, spawn, spawnSync } from 'node:child_process'
import { createSocket } from 'node:dgram'
import { once } from 'node:events'
import { existsSync } from 'node:fs'
import { connect, createServer } from 'node:net'
import { join } from 'node:path'
import { promisify } from 'node:util'
import fc from 'fast-check'
import { encode } from 'node-osc'
import { describe, expect, onTestFinished, test } from 'vitest'
import { ControlLink } from '@/lib/links/control/control-link'
import { IDLE_MS } from '@/lib/links/control/doors'
import { HARBOUR, startShow, temporaryFolder } from '../testing/test-hub'
import { showOf } from '../testing/test-shows'
import { clientsOf } from './join-as-client'

const SHOW = showOf([
  { id: 'lobby' },
  { id: 'quay', title: 'Q+A', question: { ...HARBOUR, hidden: true } },
  { id: 'end' },
])
const LOGIN = 'apikey?value=show-client'

async function startControl(kind, more = {}) {
  const venue = await startShow(SHOW)
  const [faults, clock] = [[], { ms: 0 }]
  const onFault = (error) => faults.push(error)
  const join = clientsOf(venue.server.hub.relay, onFault)
  const link = new ControlLink({
    kind,
    host: '127.0.0.1',
    port: 0,
    terminator: '\r\n',
    join,
    onFault,
    now: () => clock.ms,
    date: Date.now,
    ...more,
  })
  await link.started
  onTestFinished(() => {
    link.close()
    expect(faults).toEqual([])
  })

  /** `say` returns all that is heard up to the pong after its messages, so silence can be asserted. */
  async function desk() {
    const heard = []
    const socket =
      kind === 'TCP' ? connect(link.port, '127.0.0.1') : createSocket('udp4').bind(0, '127.0.0.1')
    await once(socket, kind === 'TCP' ? 'connect' : 'listening')
    onTestFinished(() => (kind === 'TCP' ? socket.destroy() : socket.close()))
    let rest = ''
    socket.on('error', () => {})
    socket.on('message', (packet) => heard.push(String(packet)))
    socket.on('data', (chunk) => {
      const lines = (rest + chunk).split('\r\n')
      rest = lines.pop()
      heard.push(...lines)
    })
    const write = (data) =>
      kind === 'TCP' ? socket.write(data) : socket.send(data, link.port, '127.0.0.1')
    async function say(...messages) {
      for (const message of [...messages, 'app/ping']) write(`${message}\n`)
      const pongAt = () => heard.findIndex((text) => text.startsWith('app/pong'))
      await expect.poll(pongAt).toBeGreaterThanOrEqual(0)
      const all = heard.splice(0, pongAt() + 1)
      self.isAuthorised = all.pop().endsWith('=1')
      return all
    }
    const self = { socket, heard, write, say }
    return self
  }
  return { ...venue, link, clock, desk }
}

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

test('no message from a desk with the key is a fault, or stops it answering', async () => {
  const { say } = await (await startControl('TCP')).desk()
  const path = fc.constantFrom(
    'layer/add',
    'layer/remove',
    'layer/opacity/set',
    'layer/geometry/scale/set',
    'layer/geometry/position/subscribe',
    'light/time/set',
    'layerList/get',
    'constructor',
    '__proto__/get',
  )
  const pair = fc.tuple(
    fc.constantFrom('id', 'value', 'x', 'raster', 'type', 'color', '__proto__'),
    fc.constantFrom('a', '', '-1', '1e999', '0.5', '{id=a}', '"#', '}', 'flow'),
  )
  const message = fc
    .tuple(path, fc.array(pair, { maxLength: 4 }))
    .map(([name, pairs]) => `${name}?${pairs.map((each) => each.join('=')).join('+')}`)
  await say(LOGIN)
  for (let round = 0; round < 3; round++)
    await say(...fc.sample(message, { numRuns: 200, seed: round }))
  expect(await say('layerList/clear', 'show/guests/get')).toContain('show/guests/get?value=0')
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
