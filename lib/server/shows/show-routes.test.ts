import { readdirSync } from 'node:fs'
import { expect, it } from 'vitest'
import { layers, sampleShow } from '@/lib/authoring/testing/sample-show'
import { withDefaults } from '@/lib/authoring/tidy'
import { SavedShow, ShowList, showRoute } from '@/lib/protocol/show-library'
import { startHub } from '@/lib/server/testing/test-hub'
import { tokenGuard } from '../http/exchange'
import { showRoutes } from './show-routes'
import { startLibrary } from './testing/test-library'

async function start() {
  const shelf = await startLibrary()
  const routes = () =>
    showRoutes(
      shelf.library,
      tokenGuard('client', (token) => token === 'client'),
    )
  const { origin } = await startHub({ routes })
  async function call(method, path, headers = {}, body = undefined) {
    const response = await fetch(origin + path, {
      method,
      headers: { authorization: 'Bearer client', ...headers },
      body: JSON.stringify(body),
    })
    return {
      status: response.status,
      etag: response.headers.get('etag'),
      ...(await response.json()),
    }
  }
  const put = (name, show, etag) =>
    call('PUT', showRoute(name), etag ? { 'if-match': etag } : { 'if-none-match': '*' }, show)
  return { ...shelf, call, put }
}

const titled = (title) => ({ ...sampleShow(), title })

it('saves a tidy file, lists it, reads it, and keeps it when it is deleted', async () => {
  const { call, put, read } = await start()
  const saved = await put('Älvstranden 2', withDefaults(sampleShow()))
  expect(SavedShow.parse(saved)).toMatchObject({
    name: 'Älvstranden 2',
    problems: [],
    keptAs: null,
  })
  const text = read('Älvstranden 2.json')
  expect(JSON.parse(text)).toEqual({ $schema: './show.schema.json', ...sampleShow() })

  const { shows } = ShowList.parse(await call('GET', '/api/shows'))
  expect(shows[1]).toMatchObject({ title: sampleShow().title, revision: saved.revision })
  const route = showRoute('älvstranden 2'.normalize('NFD'))
  expect(await call('GET', route)).toMatchObject({ etag: saved.etag, content: sampleShow() })

  const { keptAs } = await call('DELETE', route, { 'if-match': saved.etag })
  expect(read(keptAs)).toBe(text)
  expect((await call('GET', route)).status).toBe(404)
  expect((await put('Älvstranden 2', sampleShow(), saved.etag)).error).toContain('deleted')
})

it('lets one of several saves at once through, and none over a change made by hand', async () => {
  const { call, put, read, write } = await start()
  const { etag } = await put('a', sampleShow())
  const saves = await Promise.all(['A', 'B', 'C'].map((title) => put('a', titled(title), etag)))
  expect(saves.map(({ status }) => status).sort()).toEqual([200, 412, 412])
  const winner = saves.find(({ status }) => status === 200)
  expect(JSON.parse(read('a.json')).title).toBe(winner.title)

  write('a.json', titled('By hand'))
  expect((await put('a', sampleShow(), winner.etag)).status).toBe(412)
  expect((await put('A', sampleShow())).status).toBe(412)
  expect((await call('PUT', showRoute('a'), {}, sampleShow())).status).toBe(428)
  expect((await call('DELETE', showRoute('a'), { 'if-match': winner.etag })).status).toBe(412)
  expect(JSON.parse(read('a.json')).title).toBe('By hand')
})

it('keeps a copy of a file whose comments a save would drop', async () => {
  const { call, put, read, write } = await start()
  const text = JSON.stringify(sampleShow()).replace('{"id":"end"', '{/* Bow */"id":"end"')
  write('a.json', text)
  const { content, etag } = await call('GET', showRoute('a'))
  content.scenes.pop()
  expect(read((await put('a', content, etag)).keptAs)).toBe(text)
})

it('refuses bad names, the built-in show and a show that cannot run', async () => {
  const { put, data } = await start()
  for (const name of ['../a', 'a\\b', 'a:b', 'NUL', 'a.', ' a', 'show.schema', 'Built-In', '']) {
    expect((await put(name, sampleShow())).status, name).toBe(400)
  }
  expect(await put('a', { ...sampleShow(), scenes: [] })).toMatchObject({
    status: 422,
    error: 'a, line 1, scenes: A show needs at least one scene.',
  })
  expect(readdirSync(data.shows)).toEqual([])
})

it('needs a client token for all but the schema', async () => {
  const { call } = await start()
  const other = { authorization: 'Bearer host' }
  expect((await call('GET', '/api/shows', other)).status).toBe(401)
  expect((await call('DELETE', showRoute('a'), other)).status).toBe(401)
  expect((await call('GET', '/api/show.schema.json', other)).title).toBe('Kupol show')
})

it('saves a show with a 9 MB picture, and saves over it', async () => {
  const { call, put, library } = await start()
  const show = sampleShow()
  const base64 = 'iVBO'.repeat(2_250_000)
  show.scenes[2].cues = [layers({ type: 'base64', id: 'plan', base64 })]
  const { etag } = await put('a', show)
  expect(await put('a', { ...show, title: 'Again' }, etag)).toMatchObject({
    status: 200,
    problems: [],
  })
  const { content } = await call('GET', showRoute('a'))
  expect(content.scenes[2].cues[0].layers[0].base64 === base64).toBe(true)
  expect(library.get('a').show.scenes[2].cues[0].layers[0].base64 === base64).toBe(true)
})

it('lists 20 of the problems of 20,000 empty scenes, and counts the rest', async () => {
  const { call, put, write } = await start()
  const show = { ...sampleShow(), scenes: Array(20_000).fill({}) }
  const { status, error } = await put('a', show)
  expect([status, error.split('\n').length]).toEqual([422, 21])
  expect(error).toMatch(/\na has 39,980 more problems.$/)

  write('a.json', show)
  const { shows } = await call('GET', '/api/shows')
  expect(shows[1]).toMatchObject({ problemCount: 40_000, problems: { length: 21 } })
  expect(shows[1].findings.at(-1).text).toBe('a.json has 39,980 more problems.')
})

it('keeps the list short however many files are broken, and however long their titles', async () => {
  const { call, write } = await start()
  const show = { format: 1, title: 'T'.repeat(100_000), scenes: Array(30).fill({}) }
  for (let count = 0; count < 30; count++) write(`${count}.json`, show)
  const { shows } = await call('GET', '/api/shows')
  const { title, problems, problemCount } = shows.at(-1)
  expect([title.length, problems.length, problemCount]).toEqual([201, 2, 60])
})

it('refuses a show that is over the limit, as sent or once it is indented', async () => {
  const { put, data } = await start()
  expect((await put('a', titled('T'.repeat(17 * 2 ** 20)))).status).toBe(413)
  const mine = Array(60)
    .fill(0)
    .reduce((inner) => [inner], Array(200_000).fill(0))
  expect((await put('a', { ...sampleShow(), mine })).error).toContain('over the limit of 16 MB')
  expect(readdirSync(data.shows)).toEqual([])
})

it('says why the disk refused a change, and leaves the show', async () => {
  const { call, put, write } = await start()
  const { etag } = await put('a', sampleShow())
  write('kept', 'A file where the folder should be')
  expect(await call('DELETE', showRoute('a'), { 'if-match': etag })).toMatchObject({
    status: 507,
    error: expect.stringContaining('EEXIST'),
  })
  expect((await call('GET', showRoute('a'))).etag).toBe(etag)
})
