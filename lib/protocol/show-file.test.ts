import { expect, it } from 'vitest'
import { describeProblem } from './problem'
import { Show } from './show-file'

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
