import { expect, it } from 'vitest'
import { Show } from '@/lib/protocol/show-file'
import { BUILT_IN_SHOW } from '@/lib/show/built-in-show'
import { checkShow } from './check-show'
import { toDraft } from './draft'
import { copyOfScene, newQuestion, withoutScene, withScene } from './edits'
import { stagedShow } from './staged-show'
import { tidy } from './tidy'
import { fieldName } from './values'

const said = (show) => checkShow(show).mistakes.map((m) => `${fieldName(m.path)}: ${m.message}`)
const showOf = (...scenes) => ({
  format: 1,
  title: 'T',
  scenes: scenes.map((scene, at) => ({ id: `s${at}`, title: 'S', ...scene })),
})
const piece = (kind, fields) => ({ id: kind, label: kind, change: { kind }, ...fields })
const building = (fields) => ({
  question: {
    id: 'homes',
    kind: 'build',
    prompt: 'P',
    builds: 2,
    pieces: [piece('building')],
    ...fields,
  },
})
const driving = (change, fields) => ({
  question: {
    id: 'tall',
    kind: 'scale',
    prompt: 'P',
    drives: { target: 'height', change },
    ...fields,
  },
})
const plan = (fields) => ({ cues: [{ type: 'PlanRequest', ...fields }] })
const cueing = (...changes) => plan({ changes })
const tower = { id: 'tower', kind: 'building', u: 0.5, v: 0.5 }

it.each([
  [[building(), driving('homes-2')]],
  [[building({ builds: 'all' }), driving('homes-500')]],
  [[building(), plan({ flush: true }), { look: { at: 'built', question: 'homes' } }]],
  [[building(), cueing({ id: 'homes-1', heightM: 90 }), plan({ remove: ['homes-2'] })]],
  [[{ ...cueing(tower), ...driving('tower'), look: { at: 'change', change: 'tower' } }]],
  [[cueing(tower), cueing({ id: 'tower', kind: 'park' })]],
])('finds nothing wrong with what the plan can have by then (%#)', (scenes) => {
  expect(said(showOf(...scenes))).toEqual([])
})

it.each([
  [[building(), driving('homes-3')], 'drives.change: The plan has no change "homes-3" by then.'],
  [[driving('homes-1'), building()], 'no change "homes-1" by then.'],
  [[cueing(tower), plan({ flush: true }), driving('tower')], 'no change "tower"'],
  [[building({ pieces: [piece('park')] }), driving('homes-1')], '"homes-1" has no height.'],
  [[cueing(tower), driving('tower', { max: 2000 })], 'gives metres, from 0 to 1000.'],
  [[driving('', { min: -1, drives: { target: 'rain' } })], 'min: A slider that moves the rain'],
  [[cueing(tower), { look: { at: 'change', change: 'towr' } }], 'Did you mean "tower"?'],
  [[building(), { look: { at: 'built', question: 'home' } }], 'no question "home". Did you mean'],
  [[{ ...building(), look: { at: 'built', question: 'homes' } }], 'has built nothing by the start'],
  [
    [{ ...driving('', { drives: undefined }), look: { at: 'built', question: 'tall' } }],
    'not a build',
  ],
  [[cueing({ ...tower, kind: 'prak' })], 'Did you mean "park"?'],
  [[cueing({ ...tower, u: 2 })], 'changes[0].u: This can be at most 1.'],
  [[cueing({ id: 'w', kind: 'wall' })], 'changes[0].line: This is missing.'],
  [[cueing(5)], 'changes[0]: This must be a set of fields'],
  [[cueing({ ...tower, hieghtM: 5 })], 'Did you mean "heightM"?'],
  [[cueing({ ...tower, radiusM: 5 })], 'A "building" has no "radiusM"'],
  [[cueing(tower, tower)], 'changes[1].id: Another change'],
  [[cueing({ id: 'tower', heightM: 5 })], 'changes[0].id: The plan has no change "tower"'],
  [[cueing(tower), cueing({ id: 'tower', heightM: -5 })], 'heightM: This must be at least 0.'],
  [[plan({ remove: ['tower'] })], 'remove[0]: The plan has no change'],
  [[building({ pieces: [piece('park', { longestM: 50 })] })], 'Only a wall or a bridge'],
  [
    [building({ pieces: [piece('park', { label: ' ' })] })],
    'pieces[0].label: This is still empty.',
  ],
])('warns of a plan that will not do what it says (%#)', (scenes, sentence) => {
  expect(said(showOf(...scenes))).toEqual([expect.stringContaining(sentence)])
  expect(checkShow(showOf(...scenes)).show).toBeDefined()
})

it('refuses two pieces with one id, and stages no blank one', () => {
  expect(said(showOf(building({ pieces: [piece('park'), piece('park')] })))).toEqual([
    'scenes[0].question.pieces[1].id: An earlier piece also has the id "park".',
  ])
  const staged = (...pieces) => stagedShow(Show.parse(showOf(building({ pieces }))), 'n').scenes[0]
  const blank = piece('stop', { label: '' })
  expect(staged(blank, piece('park')).question).toMatchObject({ pieces: [{ id: 'park' }] })
  expect(staged(blank).question).toBeUndefined()
})

it('keeps a default that updates a change', () => {
  const show = showOf(
    cueing({ ...tower, heightM: 90 }),
    cueing({ id: 'tower', kind: 'building', heightM: 20 }),
  )
  expect(tidy(show)).toEqual(show)
})

it('loses nothing of the built-in show, and finds nothing wrong with it', () => {
  const saved = tidy(toDraft(tidy(BUILT_IN_SHOW)))
  expect(said(saved)).toEqual([])
  expect(tidy(Show.parse(saved))).toEqual(tidy(BUILT_IN_SHOW))
  const withoutCues = (show) =>
    JSON.parse(JSON.stringify(show, (key, value) => (key === 'cues' ? value.length : value)))
  expect(withoutCues(Show.parse(saved))).toEqual(withoutCues(BUILT_IN_SHOW))
})

it('keeps references true when a question gets another id, is copied or goes', () => {
  const draft = toDraft(
    showOf(
      { ...building(), look: { at: 'built', question: 'homes' } },
      { ...driving('homes-2'), look: { at: 'change', change: 'homes-1' } },
      { ...plan({ changes: [{ id: 'homes-1', heightM: 9 }], remove: ['homes-2'] }), next: 's0' },
    ),
  )
  const [first] = draft.scenes
  const scenes = withScene(draft.scenes, 0, {
    ...first,
    question: { ...first.question, id: 'flats' },
  })
  expect(JSON.stringify(scenes)).not.toContain('homes-')
  expect(said({ ...draft, scenes })).toEqual([])

  const voted = withScene(draft.scenes, 0, { ...first, question: newQuestion('choice') })
  expect(voted[1].question.drives.change).toBe(`${voted[0].question.id}-2`)

  const copy = copyOfScene(first)
  expect(copy.look.question).toBe(copy.question.id)
  expect(withoutScene(draft.scenes, 0)[0].look).toBeUndefined()
})
