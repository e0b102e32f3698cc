import * as fs from 'node:fs'
import { readdirSync, rmSync, writeFileSync } from 'node:fs'
import { syncBuiltinESMExports } from 'node:module'
import { join } from 'node:path'
import pino from 'pino'
import { expect, it, onTestFinished, vi } from 'vitest'
import { image, layers, sampleShow } from '@/lib/authoring/testing/sample-show'
import { followFolder } from './open-library'
import { ShowFolder } from './show-folder'
import { ShowWorker } from './show-worker'
import { showProgram, startLibrary } from './testing/test-library'

it('has a built-in show without problems', async () => {
  const { library } = await startLibrary()
  expect([...library.list()]).toMatchObject([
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
  expect([...library.list()]).toMatchObject([
    { name: 'built-in', readOnly: true },
    { name: 'a', problems: [] },
    { name: 'built-in.json', problems: [expect.stringContaining('Rename this file.')] },
  ])
})

it('leaves the file alone if a text editor saves while the new one is being written', async () => {
  const { library, data, read, write } = await startLibrary()
  const { revision } = (await library.save('a', [Buffer.from(JSON.stringify(sampleShow()))], null))
    .summary
  const folder = new ShowFolder(data.shows, Date.now)

  const saving = folder.replace('a.json', 'mine', () => folder.expect('a.json', revision))
  write('a.json', 'theirs')
  await expect(saving).rejects.toThrow('Somebody else has changed a.json.')
  expect(read('a.json')).toBe('theirs')
  expect(readdirSync(data.shows)).toEqual(['a.json'])
})

it('tells a presenter of blanks in plain words, and the author on which line they are', async () => {
  const { library, write } = await startLibrary()
  const show = sampleShow()
  const { options } = show.scenes[1].question
  options.push({ id: 'c', label: { en: 'Baths', sv: ' ' } }, { id: 'd', label: '\u200b' })
  show.scenes[2].title = ''
  write('a.json', JSON.stringify(show, null, 2))
  show.scenes[2].duration = 0
  write('b.json', show)
  write('c.json', '{\n"format": 1 "title": "C", "scenes": [{ "id": "a", "title": "A" }] }')
  await library.refresh()

  expect(library.get('a').problems).toEqual([
    'Scene 2, option 3 is empty in Swedish',
    'Scene 2, option 4 is empty',
    'Scene 3 has no title',
  ])
  expect(library.get('a').show.scenes[1].question.options).toHaveLength(3)
  const { findings, problems } = library.summary('a')
  expect(findings[1].path).toEqual(['scenes', 1, 'question', 'options', 3, 'label'])
  expect(problems[1]).toMatch(/^a.json, line \d\d, scenes\[1\].question.options\[3\].label: /)
  expect(library.get('b').problems[0]).toBe(
    'Scene 3, duration: This must be at least 1. (b.json, line 1)',
  )
  expect(library.get('c').problems).toEqual(['c.json, line 2: A comma is missing after this.'])
})

it('hands over a show of many pieces whole, also when it changes on stage', async () => {
  const { library, write } = await startLibrary()
  const scenes = Array.from({ length: 700 }, (_, at) => ({
    id: `s${at}`,
    title: 'S'.repeat(at + 1),
  }))
  for (const title of ['First', 'Second']) {
    write('a.json', { format: 1, title, scenes })
    await library.refresh()
    expect(library.get('a').show).toMatchObject({ title, scenes })
    expect(library.get('a').show).toBe(library.get('A').show)
  }
})

/** Has the system answer this process's calls to a function of `node:fs/promises` differently. */
function pretend(name, answer) {
  const spy = vi.spyOn(fs.promises, name).mockImplementation(answer)
  syncBuiltinESMExports()
  const stop = () => (spy.mockRestore(), syncBuiltinESMExports())
  onTestFinished(stop)
  return stop
}

it('notices a change that leaves the size and the dates as they were', async () => {
  let now = 0
  const { library, data, write } = await startLibrary({ now: () => now })
  write('a.json', { ...sampleShow(), title: 'A' })
  const frozen = fs.statSync(join(data.shows, 'a.json'))
  pretend('stat', async () => frozen)
  await library.refresh()
  write('a.json', { ...sampleShow(), title: 'B' })
  now += 3000
  await library.refresh()
  expect(library.get('a').show.title).toBe('B')
})

it('follows a file whose date steps years ahead and back', async () => {
  const { library, data, write } = await startLibrary()
  for (const title of ['2090', '1990', '2026']) {
    write('a.json', { ...sampleShow(), title })
    fs.utimesSync(join(data.shows, 'a.json'), new Date(title), new Date(title))
    await library.refresh()
    expect(library.get('a').show.title).toBe(title)
  }
})

it.each([
  ['EMFILE', 'Too many files and connections are open'],
  ['EACCES', 'permissions'],
])('names the cause, and keeps its shows, while the folder gives %s', async (code, cause) => {
  const { library, write } = await startLibrary()
  write('six.json', sampleShow())
  await library.refresh()
  const { show } = library.get('six')
  write('seven.json', sampleShow())

  const mend = pretend('readdir', () => Promise.reject(Object.assign(new Error(code), { code })))
  await expect(library.refresh()).rejects.toThrow(cause)
  await expect(library.read('six')).rejects.toThrow(cause)
  expect(library.get('six')).toEqual({ show, problems: [expect.stringContaining(cause)] })
  expect(library.get('seven').problems).toEqual([expect.stringContaining(cause)])

  mend()
  await library.refresh()
  expect(library.get('six').show).toBe(show)
  expect([library.get('six').problems, library.get('seven').problems]).toEqual([[], []])
})

it('outlives a file that takes too much memory, and can put it away', async () => {
  const worker = new ShowWorker({ program: await showProgram(), heapMb: 48 })
  onTestFinished(() => worker.stop())
  const { library, write } = await startLibrary({ worker })
  write('huge.json', `[${'[],'.repeat(2_000_000)}0]`)
  await library.refresh()
  write('small.json', sampleShow())
  const { summary } = await library.read('small')

  expect(summary.playable).toBe(true)
  expect(library.get('huge').problems).toEqual([expect.stringContaining('over 48 MB of memory')])
  expect((await library.delete('huge', library.summary('huge').revision)).keptAs).toContain('huge')
})

it('keeps a show, and tries again, when the show process fails', async () => {
  const options = { program: await showProgram() }
  const worker = new ShowWorker(options)
  onTestFinished(() => worker.stop())
  const { library, write } = await startLibrary({ worker })
  write('a.json', { ...sampleShow(), title: 'Old' })
  await library.refresh()

  await worker.stop()
  options.program = 'no-such-program.js'
  write('a.json', { ...sampleShow(), title: 'New' })
  await library.refresh()
  expect(library.get('a')).toMatchObject({
    show: { title: 'Old' },
    problems: [expect.stringContaining('ended with status 1')],
  })

  options.program = await showProgram()
  await library.refresh()
  expect(library.get('a')).toMatchObject({ show: { title: 'New' }, problems: [] })
})
