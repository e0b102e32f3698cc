import { rmSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { sampleShow } from '@/lib/authoring/testing/sample-show'
import { showRoutes } from '@/lib/server/shows/show-routes'
import { startLibrary } from '@/lib/server/shows/testing/test-library'
import { startHub } from '@/lib/server/testing/test-hub'
import { EditSession, hasUnsavedWork, rememberWork } from './edit-session'
import { ShowApi } from './show-api'

async function start() {
  const shelf = await startLibrary()
  const { origin } = await startHub({ routes: () => showRoutes(shelf.library, () => true) })
  const api = new ShowApi('token', origin)
  shelf.write('a.json', { ...sampleShow(), title: 'First' })
  rememberWork('a', null)
  async function open() {
    const session = new EditSession(api, 'a')
    await session.refresh()
    return session
  }
  const byHand = (title) => shelf.write('a.json', { ...sampleShow(), title })
  const titleIn = (file) => JSON.parse(shelf.read(file)).title
  return { ...shelf, api, open, byHand, titleIn, session: await open() }
}

const draftOf = (session) => session.snapshot().history.present
const type = (session, title) => session.edit({ ...draftOf(session), title }, ['title'])

it('undoes a run of typing as one step, also after a save', async () => {
  const { session, titleIn } = await start()
  for (const title of ['S', 'Se', 'Second']) type(session, title)
  expect(await session.save()).toBe('saved')
  expect([titleIn('a.json'), hasUnsavedWork('a')]).toEqual(['Second', false])
  session.undo()
  expect([draftOf(session).title, session.snapshot().isUnsaved]).toEqual(['First', true])
  session.redo()
  expect(session.snapshot().isUnsaved).toBe(false)
})

it('keeps what is typed while a save is on its way', async () => {
  const { session, titleIn } = await start()
  type(session, 'Second')
  const saving = session.save()
  type(session, 'Third')
  await saving
  expect([draftOf(session).title, hasUnsavedWork('a')]).toEqual(['Third', true])
  expect([await session.save(), titleIn('a.json')]).toEqual(['saved', 'Third'])
})

it('follows the file while there is nothing to lose, and else keeps both', async () => {
  const { session, open, byHand, titleIn } = await start()
  byHand('Second')
  await session.refresh()
  expect(draftOf(session).title).toBe('Second')

  type(session, 'Mine')
  byHand('Theirs')
  const reloaded = await open()
  expect(await reloaded.save()).toBe('conflict')
  const name = await reloaded.saveAsNew()
  expect([titleIn('a.json'), titleIn(`${name}.json`)]).toEqual(['Theirs', 'Mine (my version)'])
  expect(draftOf(await open()).title).toBe('Theirs')
})

it('sees no conflict with its own save, whose answer was lost', async () => {
  const { session, api } = await start()
  type(session, 'Second')
  await api.save('a', session.snapshot().revision, draftOf(session))
  expect(await session.save()).toBe('saved')
})

it('holds on to work whose file is deleted or broken', async () => {
  const { session, data, write, titleIn } = await start()
  type(session, 'Mine')
  write('a.json', '{')
  expect(await session.save()).toBe('conflict')
  rmSync(join(data.shows, 'a.json'))
  expect(await session.save()).toBe('conflict')
  expect(titleIn(`${await session.saveAsNew()}.json`)).toBe('Mine')
})
