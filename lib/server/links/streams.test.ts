import { expect, test } from 'vitest'
import { startLinks } from './testing/test-links'

const watching = (stream) => ({ wants: 'stream', stream })
const sharing = (stream, token = 'show-client') => ({ token, wants: 'share', stream })
const put = (sharer, text) => sharer.socket.send(Buffer.from(text))
const lastProblem = (page) => () => page.news.at(-1)?.problem

test('a shared screen reaches its own service, also a dome that comes later', async () => {
  const { live } = await startLinks([])
  const [early, other] = [
    await live(watching('Café')),
    await live({ ...watching('Café'), token: 'plain-host' }),
  ]
  await expect.poll(lastProblem(early)).toMatch(/^Nothing is shared as "Café". NDI is off/)

  const sharer = await live(sharing(' CAFE\u0301'))
  await expect.poll(() => sharer.news).toEqual([{ type: 'next' }])
  for (const text of ['one', 'one', 'two']) put(sharer, text)
  await expect.poll(() => early.frames).toEqual(['one', 'two'])
  const late = await live(watching('café'))
  await expect.poll(() => late.frames).toEqual(['two'])

  sharer.socket.terminate()
  await expect.poll(lastProblem(late)).toMatch(/^Nothing is shared/)
  expect(other.frames).toEqual([])
})

test('a dome that falls behind gets the newest frame next', async () => {
  const { live } = await startLinks([])
  const [slow, keen] = [await live(watching('a'), false), await live(watching('a'))]
  await expect.poll(() => [slow, keen].every(({ news }) => news.length > 0)).toBe(true)
  const sharer = await live(sharing('a'))
  for (let frame = 1; frame <= 50; frame++) put(sharer, String(frame))
  await expect.poll(() => keen.frames.at(-1)).toBe('50')
  slow.socket.send('next')
  await expect.poll(() => slow.frames).toEqual(['1', '2', '50'])
})

test('the latest presenter to share under a name has it', async () => {
  const { live } = await startLinks([])
  const [dome, first] = [await live(watching('a')), await live(sharing('a'))]
  put(first, 'first')
  await expect.poll(() => dome.frames).toEqual(['first'])
  put(await live(sharing('a')), 'second')
  await first.closed
  expect(first.news.at(-1)).toEqual({
    type: 'refused',
    problem: 'Another dashboard now shares as "a"',
  })
  await expect.poll(() => dome.frames).toEqual(['first', 'second'])
})

test('a page that floods its socket is dropped, and the others go on', async () => {
  const { live } = await startLinks([])
  const [dome, flooder] = [await live(watching('a')), await live(watching('a'))]
  for (let count = 0; count < 6000; count++) flooder.socket.ping()
  await flooder.closed
  put(await live(sharing('a')), 'frame')
  await expect.poll(() => dome.frames).toEqual(['frame'])
})

test('guests cannot watch, hosts cannot share, and a rotated token ends a stream', async () => {
  const { live, code, server } = await startLinks([])
  for (const greeting of [
    { ...watching('a'), token: code },
    sharing('a', 'show-host'),
    '{',
    { wants: 'tea' },
  ]) {
    const page = await live(greeting)
    await page.closed
    expect(page.news).toMatchObject([{ type: 'refused' }])
  }

  const dome = await live(watching('a'))
  await expect.poll(lastProblem(dome)).toBeDefined()
  const [{ id }] = server.hub.services.listOrLastKnown().filter(({ name }) => name === 'show')
  await server.hub.services.rotate(id, ['host'])
  await dome.closed
  expect(lastProblem(dome)()).toMatch(/no longer valid/)
})
