import { expect, it } from 'vitest'
import { describeProblem } from './problem'
import { emptyOptionIn } from './question'
import { Show } from './show-file'
import { TwinRequest } from './twin'

const option = { id: 'a', label: 'A' }
const question = { id: 'q', kind: 'choice', prompt: 'Which?', options: [option] }
const scene = { id: 's', title: 'Scene', question }
const show = { format: 1, title: 'Show', scenes: [scene] }

it.each([
  [{ ...show, format: 2 }, 'format'],
  [{ ...show, scenes: [] }, 'scenes'],
  [{ ...show, scenes: [scene, scene] }, 'two scenes share an id'],
  [{ ...show, scenes: [scene, { ...scene, id: 't' }] }, 'two questions share an id'],
  [{ ...show, scenes: [{ ...scene, cues: [{ type: 'Dance' }] }] }, 'scenes.0.cues.0.type'],
  [
    { ...show, scenes: [{ ...scene, question: { ...question, options: [option, option] } }] },
    'scenes.0.question.options: two options share an id',
  ],
])('names what is wrong with a show (%#)', (bad, cause) => {
  expect(describeProblem(Show.safeParse(bad).error)).toContain(cause)
})

const zeros = Array(100_000).fill(0)
const withScene = (fields) => ({ ...show, scenes: [{ ...scene, ...fields }] })

it.each([
  [{ ...show, languages: zeros }, 'languages.0'],
  [{ ...show, title: { ...zeros } }, 'title'],
  [withScene({ cues: [{ type: 'PingRequest' }, ...zeros] }), 'scenes.0.cues.1'],
  [withScene({ cues: [{ type: 'LayerRequest', layers: zeros }] }), 'scenes.0.cues.0.layers'],
  [withScene({ legend: { title: '', kind: 'ramp', stops: zeros } }), 'scenes.0.legend.stops.0'],
  [withScene({ question: { ...question, options: zeros } }), 'scenes.0.question.options'],
])('stops at the first wrong entry of a huge list (%#)', (bad, path) => {
  const { issues } = Show.safeParse(bad).error
  expect(issues.map((issue) => issue.path.join('.'))).toEqual([path])
  expect(JSON.stringify(issues).length).toBeLessThan(1000)
})

it('keeps all of a long list that is right', () => {
  const cues = Array(200).fill({ type: 'PingRequest' })
  expect(Show.parse(withScene({ cues })).scenes[0].cues).toEqual(cues)
})

it('takes null for absent in a request, and never looks into unknown fields', () => {
  const deep = zeros.reduce((inner) => ({ inner }), {})
  expect(TwinRequest.parse({ type: 'LightRequest', day: 2, year: null, deep })).toEqual({
    type: 'LightRequest',
    day: 2,
  })
})

it('names the option that would be a blank button', () => {
  expect(emptyOptionIn(question)).toBe('')
  expect(emptyOptionIn({ options: [option, { label: { en: '\u200b' } }] })).toBe(
    'Option 2 is empty',
  )
})
