import { readdirSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import pino from 'pino'
import { expect, it, onTestFinished } from 'vitest'
import { image, layers, sampleShow } from '@/lib/authoring/testing/sample-show'
import { followFolder } from './open-library'
import { ShowFolder } from './show-folder'
import { startLibrary } from './testing/test-library'

it('has a built-in show without problems', async () => {
  const { library } = await startLibrary()
  expect(library.list()).toMatchObject([
    { name: 'built-in', readOnly: true, playable: true, problems: [] },
  ])
})

it('notices a file that is added, broken and removed, and a raster that appears', async () => {
  const { library, data, write } = await startLibrary()
  onTestFinished(await followFolder(library, pino({ enabled: false })))
  const change = (act) =>
    new Promise((resolve) => {
      const stop = library.watch((name) => {
        stop()
        resolve(library.get(name))
      })
      act()
    })
  const show = sampleShow()
  show.scenes[2].cues = [layers(image('flood'))]

  expect(await change(() => write('My show (1).json', show))).toMatchObject({
    show: { title: show.title },
    problems: [expect.stringContaining('"flood" is not in the datasets')],
  })
  const found = await change(() => writeFileSync(join(data.datasets, 'Flood.png'), ''))
  expect(found.problems).toEqual([])
  expect((await change(() => write('My show (1).json', '{'))).show).toBeUndefined()
  expect((await change(() => rmSync(join(data.shows, 'My show (1).json')))).problems).toEqual([
    'There is no My show (1).json in the shows folder.',
  ])
})

it('stays quiet about a file that was only touched, and passes over what is not a show', async () => {
  const { library, write } = await startLibrary()
  for (const file of ['a.json', '._a.json', 'a.json~', 'built-in.json']) write(file, sampleShow())
  await library.publishSchema()
  await library.refresh()
  const heard = []
  library.watch((name) => heard.push(name))
  write('a.json', sampleShow())
  await library.refresh()

  expect(heard).toEqual([])
  expect(library.list()).toMatchObject([
    { name: 'built-in', readOnly: true },
    { name: 'a', problems: [] },
    { name: 'built-in.json', problems: [expect.stringContaining('Rename this file.')] },
  ])
})

it('leaves the file alone if a text editor saves while the new one is being written', async () => {
  const { library, data, read, write } = await startLibrary()
  const { revision } = await library.save('a', sampleShow(), null)
  const folder = new ShowFolder(data.shows, Date.now)

  const saving = folder.replace('a.json', 'mine', () => folder.expect('a.json', revision))
  write('a.json', 'theirs')
  await expect(saving).rejects.toThrow('Somebody else has changed a.json.')
  expect(read('a.json')).toBe('theirs')
  expect(readdirSync(data.shows)).toEqual(['a.json'])
})
