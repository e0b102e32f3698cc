import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { parse } from 'jsonc-parser'
import { requestsIn } from '@/lib/authoring/look'
import { applyRequests, INITIAL_TWIN } from '@/lib/twin/state'
import { closeQuestion, writeShow } from './support/desk-fixtures'
import { expect, PHONE, test } from './support/fixtures'
import { SLOW_RENDERING } from './support/lag'

const TABLET = { viewport: { width: 1024, height: 768 }, reducedMotion: 'reduce' }

const button = (page, name) => page.getByRole('button', { name, exact: true })
const input = (page, name) => page.getByRole('textbox', { name, exact: true })
const tab = (page, name) => page.getByRole('tab', { name, exact: true })
const row = (page, name) => page.getByRole('listitem', { name, exact: true })
const scenes = (page) => page.getByRole('navigation', { name: 'Scenes' }).getByRole('listitem')

/** What a dome would show after all that the stand-in has heard. */
const pictureOn = (dome) => applyRequests(INITIAL_TWIN, requestsIn(dome.inbox))
const layersOn = (dome) => pictureOn(dome).layers.map(({ raster, type }) => raster ?? type)

async function openEditor(kupol, newDevice) {
  const desk = await newDevice({ ...TABLET, ...SLOW_RENDERING })
  await desk.goto(kupol.presenterUrl)
  await tab(desk, 'Edit').click()
  return desk
}

async function addScene(desk, title) {
  await button(desk, 'Add a scene').click()
  await input(desk, 'Scene title').fill(title)
}

async function save(desk) {
  await button(desk, 'Save').click()
  await expect(button(desk, 'Saved')).toBeVisible()
}

test('a show is written, translated, staged and played through', async ({ kupol, newDevice }) => {
  const dome = await kupol.host()
  const watcher = await kupol.client()
  const desk = await openEditor(kupol, newDevice)

  await test.step('scenes', async () => {
    await button(desk, 'New show').click()
    await input(desk, 'Title').fill('The old harbour')
    await button(desk, 'Start writing').click()
    for (const title of ['Homes', 'The park', 'The vote']) await addScene(desk, title)
    await scenes(desk).nth(3).locator('[data-grip]').dragTo(scenes(desk).nth(1))
    await expect(scenes(desk)).toHaveText([/The old harbour/, /The vote/, /Homes/, /The park/])
  })

  await test.step('a branching question, with a look set up on the spot', async () => {
    await button(desk, 'Vote').click()
    await input(desk, 'What do you ask?').fill('What should it become?')
    await input(desk, 'Option 1').fill('Homes')
    await input(desk, 'Option 2').fill('A park')
    await button(desk, 'More about option 2').click()
    await desk.getByLabel('If it wins, go to').selectOption('4. The park')

    watcher.send({ type: 'LayerRequest', layers: [] })
    await button(row(desk, 'Option 2'), 'Set up a look').click()
    await button(desk, 'Add a layer').click()
    await button(desk, 'A colour').click()
    await expect(desk.getByRole('list', { name: 'Layers, from the top' })).toContainText(/colour/i)
    await button(desk, 'Use this look').click()
    await expect(row(desk, 'Option 2')).toContainText(/Shows .*colour/i)

    watcher.send({ type: 'LayerRequest', layers: [{ type: 'image', id: 'w', raster: 'water' }] })
    const card = desk.getByRole('region', { name: 'On the dome' })
    await expect(async () => {
      await button(card, 'Capture the dome').click()
      expect(await card.textContent()).toContain('Shows Water')
    }).toPass()
    await button(row(desk, 'Option 2'), 'Show on the dome').click()
    await expect.poll(() => layersOn(dome)).toEqual(['color'])
  })

  await test.step('a mistake stops the save, and can be undone', async () => {
    await input(desk, 'Time limit').fill('0')
    await button(desk, 'Save').click()
    await expect(input(desk, 'Time limit')).toHaveAccessibleDescription('This must be at least 1.')
    await expect(desk.getByText('Not saved yet')).toBeVisible()
    await desk.keyboard.press('ControlOrMeta+z')
    await expect(input(desk, 'Time limit')).toHaveValue('')
  })

  await test.step('a translation, which survives a reload', async () => {
    await button(desk, 'Languages').click()
    await desk.getByLabel('Another language').selectOption('Swedish')
    await button(desk, 'Add and translate').click()
    await expect(button(desk, 'Swedish 8 untranslated')).toBeVisible()
    await input(desk, 'What do you ask?').fill('Vad ska den bli?')
    await input(desk, 'Option 2').fill('En park')
    await desk.reload()
    await tab(desk, 'Edit').click()
    await expect(button(desk, 'Swedish 6 untranslated')).toBeVisible()
    await save(desk)
    await button(desk, 'Put on stage').click()
    await watcher.sees({ settings: { show: 'the-old-harbour' }, problems: { length: 0 } })
  })

  await test.step('two phones steer it', async () => {
    const phones = []
    for (const [locale, name] of Object.entries({ en: 'Ada', sv: 'Åke' })) {
      const phone = await newDevice({ ...PHONE, locale, reducedMotion: 'reduce' })
      await phone.goto(`${kupol.url}/j/${dome.code}`)
      await phone.getByLabel(/^(Name|Namn)$/).fill(name)
      await phone.keyboard.press('Enter')
      phones.push(phone)
    }
    await tab(desk, 'Show').click()
    await button(desk, 'Next').click()
    await expect.poll(() => layersOn(dome)).toEqual(['water'])
    await button(desk, 'Open question').click()
    await button(phones[0], 'A park').click()
    await expect(phones[1].getByRole('heading', { name: 'Vad ska den bli?' })).toBeVisible()
    await button(phones[1], 'En park').click()
    await watcher.sees({ question: { answered: 2 } })
    await closeQuestion(desk)
    await expect.poll(() => layersOn(dome)).toEqual(['color'])
    await button(desk, 'Next').click()
    await expect(phones[0].getByText('The park', { exact: true })).toBeVisible()

    await button(desk, 'Ask a question').click()
    await input(desk, 'What do you ask?').fill('Once more?')
    await button(desk, 'Fill in “Yes” and “No”').click()
    await button(desk, 'Ask now').click()
    await button(phones[0], 'Yes').click()
    await watcher.sees({ question: { prompt: 'Once more?', answered: 1 } })
  })
})

test('a file written by hand keeps its comments, and a conflict keeps both', async ({
  kupol,
  newDevice,
}) => {
  const path = (name) => join(kupol.data, 'shows', `${name}.json`)
  const read = (name) => readFileSync(path(name), 'utf8')
  writeFileSync(
    path('visit'),
    `{
      "format": 1,
      "title": "School visit",
      "scenes": [
        // Keep this short
        { "id": "hello", "title": "Hello", "cues": [
          { "type": "LayerRequest", "layers": [{ "type": "image", "id": "r", "raster": "flood" }] },
        ] },
      ],
    }`,
  )
  expect(await kupol.run('show', 'check', 'visit')).toMatchObject({
    code: 1,
    stdout: expect.stringContaining('visit.json, line 7, scenes[0].cues[0].layers[0].raster'),
  })

  const desk = await openEditor(kupol, newDevice)
  await button(row(desk, 'School visit'), 'Edit').click()
  await expect(desk.getByRole('list', { name: 'Cues' })).toContainText('"flood" is not in the')
  writeFileSync(join(kupol.data, 'datasets', 'flood.png'), '')
  await expect(desk.getByText('"flood" is not in the')).toBeHidden()

  await input(desk, 'Scene title').fill('Good morning')
  await button(desk, 'Slider').click()
  await input(desk, 'What do you ask?').fill('How high a flood?')
  await desk.getByLabel('The room’s answer moves').selectOption('How strongly a layer shows')
  await input(desk, 'Step').fill('1,5')
  await button(desk, 'Duplicate the scene').click()
  await button(desk, 'Quiz').click()
  await expect(desk.getByText('Tick the correct answer.')).toBeVisible()
  await input(desk, 'Option 1').fill('A little')
  await input(desk, 'Option 2').fill('A lot')
  await button(desk, 'Option 2 is correct').click()
  await save(desk)
  expect(read('visit')).toMatch(/Keep this short[^]*Good morning/)
  const [slider, quiz] = parse(read('visit')).scenes.map(({ question }) => question)
  expect(slider).toEqual({
    id: expect.any(String),
    kind: 'scale',
    prompt: 'How high a flood?',
    step: 1.5,
    drives: { target: 'opacity', layer: 'r' },
  })
  expect(quiz.correct).toBe(quiz.options[1].id)

  await input(desk, 'Scene title').fill('Mine')
  const theirs = read('visit').replace('Good morning', 'Theirs')
  writeFileSync(path('visit'), theirs)
  await button(desk, 'Save').click()
  await button(desk, 'Keep both').click()
  await expect(input(desk, 'Show title')).toHaveValue('School visit (my version)')
  expect(read('visit')).toBe(theirs)
  expect(read('school-visit-my-version')).toContain('"Mine"')

  await button(desk, 'All shows').click()
  // An older list would have the file's older revision, and deleting that is refused.
  await expect(row(desk, 'School visit (my version)')).toBeVisible()
  await button(row(desk, 'School visit'), 'Delete').click()
  await button(desk, 'Delete the show').click()
  await expect(row(desk, 'School visit')).toBeHidden()
  const [, keptAs] = /“(.*)\.json”/.exec(await desk.getByText('Deleted.').textContent())
  expect(read(keptAs)).toBe(theirs)

  await button(desk, 'Edit a copy').click()
  await button(desk, 'Make the copy').click()
  await expect(scenes(desk).first()).toContainText('Lobby')
  const copy = () => parse(read('the-city-is-yours-copy'))
  const edited = copy()
  edited.scenes.find(({ id }) => id === 'moving-in').question.builds = 5
  await scenes(desk).getByText('Moving in').click()
  await input(desk, 'How many are built').fill('5')
  await save(desk)
  expect(copy()).toEqual(edited)
  expect((await kupol.run('show', 'check')).code).toBe(0)
})

test('a build question is written, with a scene that goes on from it', async ({
  kupol,
  newDevice,
}) => {
  await kupol.host()
  const desk = await openEditor(kupol, newDevice)
  await button(desk, 'New show').click()
  await input(desk, 'Title').fill('Homes')
  await button(desk, 'Start writing').click()

  await addScene(desk, 'Where')
  await button(desk, 'Build').click()
  await input(desk, 'What do you ask?').fill('Where should we live?')
  await expect(desk.getByText('Add at least one piece.')).toBeVisible()
  await button(desk, 'Building').click()
  await button(desk, 'Bridge').click()
  await input(desk, 'Piece 1').fill('A tower')
  for (const number of [1, 2]) await button(desk, `More about piece ${number}`).click()
  await input(desk, 'Height').fill('80')
  await button(row(desk, 'Piece 1'), 'Violet').click()
  await input(desk, 'Longest').fill('250')
  await input(desk, 'How many are built').fill('2')
  await button(desk.getByRole('group', { name: 'what the result did' }), 'Sunlight').click()

  await addScene(desk, 'How tall')
  await button(desk, 'Slider').click()
  await input(desk, 'What do you ask?').fill('How tall?')
  await desk.getByLabel('The room’s answer moves').selectOption('The height of something built')
  await desk.getByLabel('Whose height').selectOption('Favourite no. 2 in “Where”')
  await desk.getByLabel('Then the camera goes to').selectOption('All that was built in “Where”')
  await button(desk.getByRole('group', { name: 'Pass it over' }), 'Homes').click()

  await button(desk, 'Set up a look').click()
  await tab(desk, 'Plan').click()
  await expect(desk.getByText('Nothing has been built yet')).toBeVisible()
  await button(desk, 'Park').click()
  await button(desk, 'Build in the middle of the map').click()
  await tab(desk, 'Impacts').click()
  await desk.getByRole('slider', { name: 'Water' }).fill('2')
  await button(desk, 'Use this look').click()
  await expect(desk.getByRole('list', { name: 'Cues' })).toContainText(
    /Builds: Park.*water 2\sm up/,
  )
  await save(desk)

  const saved = parse(readFileSync(join(kupol.data, 'shows', 'homes.json'), 'utf8'))
  const [, { question }, after] = saved.scenes
  expect(question).toMatchObject({
    kind: 'build',
    builds: 2,
    impacts: ['sun'],
    pieces: [
      { label: 'A tower', color: '#a78bfa', change: { kind: 'building', heightM: 80 } },
      { label: 'A footbridge', change: { kind: 'bridge' }, longestM: 250 },
    ],
  })
  expect(after).toMatchObject({
    needs: ['homes'],
    look: { at: 'built', question: question.id },
    question: { unit: 'm', drives: { target: 'height', change: `${question.id}-2` } },
  })
  expect(applyRequests(INITIAL_TWIN, requestsIn(after.cues))).toMatchObject({
    plan: [{ kind: 'park', u: 0.5, v: 0.5 }],
    flood: { levelM: 2 },
  })
  expect((await kupol.run('show', 'check')).code).toBe(0)
})

test('a blank option takes no votes, and its problem leads to its field', async ({
  idleKupol,
  newDevice,
}) => {
  const labels = ['A park', 'Homes', { en: 'Baths', sv: '\u200b' }, ' ']
  const options = labels.map((label, index) => ({ id: `o${index}`, label }))
  const question = { id: 'q', kind: 'choice', prompt: 'What should it become?', options }
  const show = {
    format: 1,
    title: 'The quay',
    languages: ['en', 'sv'],
    scenes: [
      { id: 'a', title: '' },
      { id: 'b', title: 'The vote', question },
    ],
  }
  writeShow(idleKupol, 'quay', JSON.stringify(show))
  const kupol = await idleKupol.start()
  const dome = await kupol.host()
  const watcher = await kupol.client()
  await watcher.command('configure', { settings: { show: 'quay' } })
  await watcher.command('next')
  await watcher.command('open')
  const guest = await kupol.guest(dome.code, 'Åke')
  await guest.sees({
    question: { options: [{ label: 'A park' }, { label: 'Homes' }, { label: { en: 'Baths' } }] },
  })
  expect((await guest.answer('q', 'o3')).error).not.toBe('')

  const desk = await newDevice({ ...TABLET, ...SLOW_RENDERING })
  await desk.goto(kupol.presenterUrl)
  await button(desk, 'Scene 2, option 4 is empty Edit').click()
  await expect(input(desk, 'Option 4')).toBeFocused()
  await desk.keyboard.type('A museum')
  await button(desk, 'Scene 2, option 3 is empty in Swedish Edit').click()
  await expect(input(desk, 'Option 3')).toBeFocused()
  await expect(input(desk, 'Option 3')).toHaveAttribute('lang', 'sv')
  await desk.keyboard.type('Bad')
  await save(desk)
  await expect.poll(() => watcher.state.problems).toEqual(['Scene 1 has no title'])

  await button(desk, 'All shows').click()
  await tab(desk, 'Show').click()
  await button(desk, 'Put away in Setup').first().click()
  await desk.getByRole('tab', { name: 'Setup' }).click()
  await desk
    .getByRole('tabpanel', { name: 'Setup' })
    .getByRole('button', { name: 'Scene 1 has no title' })
    .click()
  await expect(input(desk, 'Scene title')).toBeFocused()
  await expect(desk.getByText('scenes[')).toHaveCount(0)
})
