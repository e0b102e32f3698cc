import fc from 'fast-check'
import { expect, it } from 'vitest'
import { Show } from '@/lib/protocol/show-file'
import { checkShow, rastersIn } from './check-show'
import { anyShow, image, layers, sampleShow } from './testing/sample-show'
import { tidy, withDefaults } from './tidy'
import { fieldName } from './values'

const said = (show) => checkShow(show).mistakes.map((m) => `${fieldName(m.path)}: ${m.message}`)
const withScene = (fields) => ({
  format: 1,
  title: 'T',
  scenes: [{ id: 's', title: 'S', ...fields }],
})
const asking = (fields) => withScene({ question: { id: 'q', prompt: 'P', ...fields } })
const options = [{ id: 'park', label: 'Park' }]

it('finds nothing wrong with a good show', () => {
  expect(said(sampleShow())).toEqual([])
})

it.each([
  [{ format: 2, acts: [] }, 'format: This show has format 2, from a newer Kupol. Upgrade Kupol.'],
  [{ format: 1, title: 'T', scenes: [] }, 'scenes: A show needs at least one scene.'],
  [withScene({ title: undefined }), 'title: This is missing. It must be a text in quotes, or one'],
  [withScene({ title: { en: 5 } }), 'title.en: This must be a text in quotes, not 5.'],
  [withScene({ lobby: 'yes' }), 'lobby: This must be true or false, not "yes".'],
  [withScene({ duration: 0 }), 'duration: This must be at least 1.'],
  [withScene({ cues: [{ type: 'LightReqest' }] }), 'Did you mean "LightRequest"?'],
  [asking({ kind: 'chioce' }), 'kind: This must be one of "choice", "quiz",'],
  [asking({ kind: 'quiz', options, correct: 'Park' }), 'No option has the id "Park". Did you mean'],
  [asking({ kind: 'rank', options: [...options, ...options] }), 'options[1].id: An earlier option'],
  [asking({ kind: 'scale', min: 10 }), 'max: This must be more than the lowest, 10.'],
])('refuses a show with one plain sentence (%#)', (show, sentence) => {
  expect(said(show)).toEqual([expect.stringContaining(sentence)])
  expect(checkShow(show).show).toBeUndefined()
})

it.each([
  [withScene({ ntoes: 'x' }), 'no field "ntoes" here, and ignores it. Did you mean "notes"?'],
  [withScene({ next: 'ending' }), 'next: There is no scene "ending".'],
  [withScene({ title: { en: ' ' } }), 'title: This is still empty.'],
  [withScene({ cues: [layers({ ...image('a'), opactiy: 1 })] }), 'Did you mean "opacity"?'],
  [
    withScene({ cues: [layers({ type: 'color', id: 'c', color: 'red' })] }),
    'color: This must be a',
  ],
  [withScene({ cues: [layers(image('a'), image('a'))] }), 'layers[1].id: Another layer'],
  [withScene({ cues: [{ ...layers({ id: 'a' }), flush: false }] }), 'has no layer "a".'],
  [asking({ kind: 'scale', drives: { target: 'opacity', layer: 'a' } }), 'has no layer "a".'],
  [asking({ kind: 'scale', max: 100, drives: { target: 'sun' } }), 'from 0 to 24'],
])('warns of what a show can run with (%#)', (show, sentence) => {
  expect(said(show)).toEqual([expect.stringContaining(sentence)])
  expect(checkShow(show).show).toBeDefined()
})

it('knows of a layer that a later scene leaves for an earlier one', () => {
  const drives = { target: 'opacity', layer: 'late' }
  const show = asking({ kind: 'scale', drives })
  show.scenes.push({ id: 't', title: 'T', cues: [layers(image('late'))] })
  expect(said(show)).toHaveLength(1)
  show.scenes[1].next = 's'
  expect(said(show)).toEqual([])
})

it('lets a slider drive a layer that an earlier scene or a vote left, but not one that was cleared', () => {
  const show = sampleShow()
  const drive = (layer) => {
    const drives = { target: 'opacity', layer }
    show.scenes[2].question = { id: 'q', kind: 'scale', prompt: 'P', drives }
    return said(show)
  }
  expect([...drive('water'), ...drive('parks')]).toEqual([])
  show.scenes[2].next = 'welcome'
  show.scenes[2].cues = [{ type: 'ResetRequest' }]
  expect(drive('water')).toHaveLength(1)
})

it('lists rasters and flow textures, in changes to layers too', () => {
  const flow = { ...image('map'), type: 'flow', flow: { texture: 'wind' } }
  const change = { ...layers({ id: 'map', raster: 'night' }), flush: false }
  const names = rastersIn(withScene({ cues: [layers(flow), change] })).map(({ name }) => name)
  expect(names.sort()).toEqual(['map', 'night', 'wind'])
})

it('leaves out defaults, but not where they change a layer', () => {
  const full = { ...layers({ ...image('a'), opacity: 1, geometry: { x: 0.5 } }), flush: true }
  const change = { ...layers({ id: 'a', opacity: 1 }), flush: false }
  expect(tidy(withScene({ text: '', lobby: false, mine: '', cues: [full, change] }))).toEqual(
    withScene({ mine: '', cues: [layers(image('a')), change] }),
  )
})

it('means the same show with and without its defaults', () => {
  const meaning = (show) => JSON.parse(JSON.stringify(Show.parse(show), withoutLayers))
  const withoutLayers = (key, value) => (key === 'layers' ? value.length : value)
  fc.assert(
    fc.property(anyShow, (show) => {
      expect(meaning(tidy(show))).toEqual(meaning(show))
      expect(tidy(withDefaults(show))).toEqual(tidy(show))
    }),
  )
})

it('has a fatal mistake exactly when the schema refuses, whatever is put wherever', () => {
  const damage = fc.array(fc.tuple(fc.nat(60), fc.jsonValue({ maxDepth: 2 })), { maxLength: 3 })
  fc.assert(
    fc.property(anyShow, damage, (good, changes) => {
      const replacements = new Map(changes)
      let count = 0
      const show = JSON.parse(JSON.stringify(good), (_key, value) =>
        replacements.has(++count) ? replacements.get(count) : value,
      )
      const { mistakes } = checkShow(show)
      expect(mistakes.some(({ fatal }) => fatal)).toBe(!Show.safeParse(show).success)
      for (const { message } of mistakes) expect(message).not.toMatch(/invalid|undefined/i)
    }),
    { numRuns: 300 },
  )
})
