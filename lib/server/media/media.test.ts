import { chmodSync, readdirSync, readFileSync, rmSync, symlinkSync } from 'node:fs'
import { request } from 'node:http'
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { MediaList } from '@/lib/protocol/media'
import { Show } from '@/lib/protocol/show-file'
import { tokenGuard } from '@/lib/server/http/exchange'
import { withScratch } from '@/lib/server/imports/scratch-folders'
import { startLibrary } from '@/lib/server/shows/testing/test-library'
import { startHub, startShow } from '@/lib/server/testing/test-hub'
import { mediaRoutes } from './media-routes'
import { openMedia } from './open-media'
import { film, plainPicture, wav, writeMedia } from './testing/sample-files'
import { IN_THIS_PROCESS } from './testing/test-worker'

const [RED, BLUE] = await Promise.all(
  ['red', 'blue'].map((color) => plainPicture(color, 900, 90).png().toBuffer()),
)
const showOf = (...scenes) => ({
  format: 1,
  title: 'T',
  languages: ['en', 'sv'],
  scenes: scenes.map((scene, at) => ({ id: `s${at}`, title: 'S', ...scene })),
})
const vote = (picture, option) => ({
  id: 'q',
  kind: 'choice',
  prompt: 'Which?',
  picture,
  options: [{ id: 'a', label: 'A', ...option }],
})

async function serve(venue, options = {}) {
  const routes = () =>
    mediaRoutes(venue.media, {
      requireToken: tokenGuard('host or client', (token) => ['host', 'client'].includes(token)),
      requireClient: tokenGuard('client', (token) => token === 'client'),
      withScratch: (work) => withScratch(venue.data.cache, work),
      usersOfMedia: () => venue.library.usersOfMedia(),
      ...options,
    })
  const { origin } = await startHub({ routes })
  const get = (path, headers) => fetch(origin + path, { headers })
  async function call(method, path, query, body, token = 'client') {
    const response = await fetch(`${origin}${path}?${new URLSearchParams(query)}`, {
      method,
      body,
      headers: { authorization: `Bearer ${token}` },
    })
    return { status: response.status, ...(await response.json()) }
  }
  function upload(query, bytes, token) {
    const form = new FormData()
    form.append('file', new Blob([bytes]), 'any')
    return call('POST', '/api/media/upload', query, form, token)
  }
  const list = async (query) =>
    MediaList.parse(await call('GET', '/api/media', query, undefined, 'host')).media
  const put = (name, bytes) => writeMedia(venue.data.root, name, bytes)
  return { ...venue, origin, get, call, upload, list, put }
}
const start = async (options) => serve(await startLibrary(), options)
const bytesOf = async (response) => Buffer.from(await (await response).arrayBuffer())

it('lists what was put there by hand, without litter, and finds it in any spelling', async () => {
  const { put, list, call, get } = await start()
  const name = 'Älvstranden/Kaj 100% #1.PNG'
  put(name.normalize('NFD'), RED)
  for (const litter of [
    '.DS_Store',
    '._a.png',
    '__MACOSX/a.png',
    'Thumbs.db',
    'a.mp4.crdownload',
    'notes.txt',
  ])
    put(litter, 'x')

  expect(await list()).toMatchObject([{ name, kind: 'picture', width: 900, bytes: RED.length }])
  const [{ url }] = await list({ name: './älvstranden\\kaj 100% #1.png'.normalize('NFD') })
  expect(await bytesOf(get(url))).toEqual(RED)
  expect(await call('GET', '/api/media', { name: 'Kaj 100% #1.jpg' })).toEqual({
    status: 404,
    error: expect.stringContaining(`Did you mean "${name}"?`),
  })
  expect((await get('/api/media')).status).toBe(401)
})

it('gives each version one address, which answers ranges on any node and is cached for good', async () => {
  const { put, list, get, data, library } = await start()
  const path = put('a.wav', wav(1))
  const [{ url }] = await list()
  const other = await serve({
    data,
    library,
    media: await openMedia(data, { worker: IN_THIS_PROCESS }),
  })
  const part = await other.get(url, { range: 'bytes=8-11' })
  expect([part.status, await part.text()]).toEqual([206, 'WAVE'])
  expect(Object.fromEntries(part.headers)).toMatchObject({
    'content-type': 'audio/wav',
    'cache-control': expect.stringContaining('immutable'),
  })
  const beyond = await get(url, { range: 'bytes=99999-' })
  expect([beyond.status, beyond.headers.get('cache-control')]).toEqual([416, 'no-store'])

  chmodSync(path, 0o600)
  expect((await get(url)).status).toBe(200)
  put('a.wav', wav(2))
  expect((await get(url)).status).toBe(404)
  const [newer] = await list()
  expect(await bytesOf(other.get(newer.url))).toEqual(wav(2))

  const stranger = await start()
  stranger.put('a.wav', wav(2))
  expect((await stranger.list())[0].url).not.toBe(newer.url)
})

it('serves nothing from outside the folder, and nothing as a page', async () => {
  const { put, list, get, data, call, upload } = await start()
  symlinkSync(writeMedia(data.root, '../private.png', RED), join(data.media, 'link.png'))
  put(
    'logo.svg',
    '<svg xmlns="http://www.w3.org/2000/svg" width="90" height="1"><script>alert(1)</script></svg>',
  )
  put('page.png', '<html><script>alert(1)</script>')
  const [link, logo, page] = await list()

  expect(link.problem).toContain('leads out of the media folder')
  for (const { url } of [link, page]) expect((await get(url)).status).toBe(422)
  expect((await get(logo.url)).headers.get('content-type')).toBe('image/png')
  expect((await get(logo.thumbnail.replace('.small.', '.file.'))).status).toBe(404)
  expect((await call('DELETE', '/api/media', { name: '../private.png' })).status).toBe(404)
  symlinkSync(data.root, join(data.media, 'up'))
  expect((await upload({ name: 'up/new/a.png' }, RED)).error).toContain('"up" is a link')
  expect(readdirSync(data.root)).not.toContain('new')
})

it('makes a copy again that was cleared out of the cache, and clears those of a file that goes', async () => {
  const { put, list, get, data } = await start()
  const path = put('a.png', RED)
  const [{ thumbnail }] = await list()
  rmSync(join(data.cache, 'media'), { recursive: true })
  expect((await get(thumbnail)).headers.get('content-type')).toBe('image/webp')
  rmSync(path)
  expect([await list(), readdirSync(join(data.cache, 'media'))]).toEqual([[], []])
})

it('takes uploads, and asks what to do when the name is taken', async () => {
  const { upload, list, data } = await start()
  expect(await upload({ name: 'Parks/a?.png' }, RED)).toMatchObject({
    status: 201,
    name: 'Parks/a-.png',
    width: 900,
  })
  const name = 'Parks/A?.png'
  expect(await upload({ name }, BLUE)).toMatchObject({ status: 409, taken: 'Parks/a-.png' })
  expect(await upload({ name, ifTaken: 'keep-both' }, RED)).toMatchObject({
    name: 'Parks/A- 2.png',
  })
  expect(await upload({ name, ifTaken: 'replace' }, BLUE.subarray(0, 200))).toMatchObject({
    status: 422,
    error: expect.stringContaining('The old file is kept'),
  })
  expect(await upload({ name, ifTaken: 'replace' }, BLUE)).toMatchObject({ name: 'Parks/a-.png' })
  expect(readFileSync(join(data.media, 'Parks/a-.png'))).toEqual(BLUE)
  expect(await upload({ name: 'new.mp4' }, '')).toMatchObject({
    status: 201,
    problem: expect.stringContaining('empty'),
  })
  expect(await list()).toHaveLength(3)
})

it('refuses an upload that does not fit or belong, and keeps nothing of one that breaks off', async () => {
  const { upload, call, data, origin } = await start({ freeBytes: async () => 2 ** 30 })
  for (const name of ['../a.png', '/a.png', '.a.png', `${'å'.repeat(150)}.png`])
    expect((await upload({ name }, RED)).status).toBe(400)
  expect((await upload({ name: 'a.png' }, RED, 'host')).status).toBe(401)
  expect((await upload({ name: 'a.html' }, '<html>')).status).toBe(422)
  const ask = (bytes) => call('GET', '/api/media/upload', { name: 'a.mp4', bytes })
  expect(await ask(2 ** 30)).toMatchObject({
    status: 507,
    error: expect.stringContaining('room for 768 MB'),
  })
  expect([(await ask(2 ** 29)).status, (await ask(2 ** 37)).status]).toEqual([200, 413])

  const headers = {
    authorization: 'Bearer client',
    'content-type': 'multipart/form-data; boundary=b',
  }
  const sending = request(`${origin}/api/media/upload?name=a.mp4`, { method: 'POST', headers }).on(
    'error',
    () => {},
  )
  sending.write(
    `--b\r\nContent-Disposition: form-data; name="file"; filename="a"\r\n\r\n${'x'.repeat(999)}`,
  )
  const halves = () =>
    readdirSync(data.root, { recursive: true }).filter((file) => file.endsWith('.mp4'))
  await expect.poll(halves).toEqual([expect.stringMatching(/^cache/)])
  sending.destroy()
  await expect.poll(halves).toEqual([])
})

it('names the shows that use a file before it deletes it', async () => {
  const { put, write, library, list, call } = await start()
  put('a.png', RED)
  write('one.json', showOf({ question: vote('A.PNG') }))
  await library.refresh()
  expect(await list()).toMatchObject([{ usedBy: ['one'] }])
  expect(await call('DELETE', '/api/media', { name: 'a.png' })).toMatchObject({
    status: 409,
    usedBy: ['one'],
  })
  expect(
    (await call('DELETE', '/api/media', { name: 'a.png', force: true }, undefined, 'host')).status,
  ).toBe(401)
  await call('DELETE', '/api/media', { name: 'a.png', force: true })
  expect(library.get('one').problems).toEqual([
    'Scene 1, picture: "A.PNG" is not in the media folder.',
  ])
  expect(library.get('one').badMedia).toEqual(['A.PNG'])
})

it('reports every place that names a bad file, as files go and are mended, and lets the show run', async () => {
  const { data, media, library, write } = await startLibrary()
  const put = (name, bytes) => writeMedia(data.root, name, bytes)
  put('harbour.png', RED)
  put('talk.wav', wav(1))
  put('intro.mp4', (await film()).subarray(0, 1000))
  const cue = (name, more) => [{ type: 'MediaRequest', name, ...more }]
  write(
    'a.json',
    showOf(
      { cues: cue('intro.mp4', { preload: ['talk.wav'] }), music: { file: 'harbour.png' } },
      { narration: { file: { en: 'talk.wav', sv: 'tal.wav' }, captions: 'words.vtt' } },
      { question: vote('harbor.png', { picture: 'talk.wav', cues: cue('gone.jpg') }) },
    ),
  )
  await library.refresh()
  expect(library.get('a').show).toBeDefined()
  expect(library.get('a').problems.toSorted()).toEqual([
    expect.stringMatching(/^Scene 1, cue 1, file: "intro.mp4" cannot be used. It is cut short/),
    'Scene 1, cue 1: "talk.wav" is a sound, but this needs a picture or a film.',
    'Scene 1, music, file: "harbour.png" is a picture, but this needs a sound.',
    'Scene 2, narration, captions: "words.vtt" is not in the media folder.',
    'Scene 2, narration, file in Swedish: "tal.wav" is not in the media folder. Did you mean "talk.wav"?',
    'Scene 3, option 1, cue 1, file: "gone.jpg" is not in the media folder.',
    'Scene 3, option 1, picture: "talk.wav" is a sound, but this needs a picture.',
    'Scene 3, picture: "harbor.png" is not in the media folder. Did you mean "harbour.png"?',
  ])
  expect(library.summary('a').problems).toContainEqual(
    expect.stringMatching(/^a.json, line 1, scenes\[1\].narration.file.sv: /),
  )

  const told = []
  library.watch((name) => told.push(name))
  put('intro.mp4', await film())
  rmSync(join(data.media, 'harbour.png'))
  await media.refresh()
  expect(told).toContain('a')
  expect(library.get('a').problems.join()).not.toContain('intro.mp4')
  expect(library.get('a').problems).toContain(
    'Scene 1, music, file: "harbour.png" is not in the media folder.',
  )
})

it('tells phones of small copies alone, once the question shows, and never of a name', async () => {
  const { data, media } = await startLibrary()
  const path = writeMedia(data.root, 'the right answer.png', RED)
  await media.readSoon(['the right answer.png'])
  const show = showOf(
    {},
    { question: vote('the right answer.png', { picture: 'the right answer.png' }) },
  )
  const { presenter, host, arrive } = await startShow(Show.parse(show), { media })
  const guest = await arrive('Ada')
  await guest.sync()
  expect(JSON.stringify(guest.inbox)).not.toContain('/api/media')

  await presenter.command('goto', { scene: 's1' })
  await presenter.command('open')
  const sized = (width) => ({ picture: { width, height: width / 10 } })
  await expect
    .poll(() => guest.state.question)
    .toMatchObject({ ...sized(800), options: [sized(480)] })
  await expect
    .poll(() => host.state.question)
    .toMatchObject({ ...sized(900), options: [sized(900)] })
  expect(JSON.stringify(guest.inbox)).not.toMatch(/right answer|\.(file|large)\./)

  rmSync(path)
  await media.refresh()
  await expect.poll(() => guest.state.question.picture).toBeUndefined()
  expect((await guest.answer('q', 'a')).error).toBe('')
})

it('tries a file again that the machine would not read', async () => {
  const { data } = await startLibrary()
  writeMedia(data.root, 'a.wav', wav(1))
  const clock = { ms: 0 }
  const inspect = async (order) =>
    clock.ms === 0 ? { failure: 'No memory.' } : IN_THIS_PROCESS.inspect(order)
  const media = await openMedia(data, { worker: { inspect }, now: () => clock.ms })
  await media.readAll(['a.wav'])
  expect(media.find('a.wav').problem).toContain('No memory.')
  clock.ms = 60_000
  await media.refresh()
  await expect.poll(() => media.secondsOf('a.wav')).toBe(1)
})
