import { readFileSync } from 'node:fs'
import Ajv from 'ajv'
import fc from 'fast-check'
import { format } from 'prettier'
import { expect, it } from 'vitest'
import { anyShow, image, layers, sampleShow } from '@/lib/authoring/testing/sample-show'
import { tidy } from '@/lib/authoring/tidy'
import { BUILT_IN_SHOW } from '@/lib/show/built-in-show'
import { showJsonSchema } from './json-schema'
import { readShow } from './read-show'

const schema = showJsonSchema()
const validate = new Ajv({ strictKeywords: true }).compile(schema)
const errorsIn = (show) => (validate(show) ? [] : validate.errors)
const cueing = (cue) => ({ ...sampleShow(), scenes: [{ id: 's', title: 'S', cues: [cue] }] })

it('is published in the docs as it is now (`npx vitest run json-schema --update` renews it)', async () => {
  const text = await format(JSON.stringify(schema), { parser: 'json', printWidth: 100 })
  await expect(text).toMatchFileSnapshot('../../../docs/show.schema.json')
})

it('passes the built-in show, and a change to a layer', () => {
  const change = { ...layers({ id: 'a', crop: null, flow: { speed: 1 } }), flush: false }
  for (const show of [BUILT_IN_SHOW, tidy(BUILT_IN_SHOW), sampleShow(), cueing(change)]) {
    expect(errorsIn(show)).toEqual([])
  }
})

it('passes a plan, and an update of one change', () => {
  const wall = {
    id: 'w',
    kind: 'wall',
    line: [
      [0, 0],
      [1, 0.5],
    ],
  }
  const cue = { type: 'PlanRequest', changes: [wall, { id: 'green-1', heightM: 400 }] }
  expect(errorsIn(cueing(cue))).toEqual([])
})

it("passes the manual's example, in which Kupol finds no mistake either", () => {
  const [, example] = /```jsonc\n([^`]*)```/.exec(readFileSync('docs/shows.md', 'utf8'))
  const { content, inspection } = readShow(Buffer.from(example))
  expect([...errorsIn(content), ...inspection.problems.listed]).toEqual([])
})

it('passes any show, unless it has an unknown field', () => {
  fc.assert(
    fc.property(anyShow, (show) => {
      expect(validate(show)).toBe(!show.scenes.some((one) => 'mine' in one))
    }),
  )
})

it.each([
  { ...sampleShow(), scenes: [] },
  cueing({ type: 'Dance' }),
  cueing({ type: 'PlanRequest', changes: [{ id: 'a', kind: 'castle' }] }),
  cueing({ type: 'PlanRequest', changes: [{ id: 'a', hieghtM: 3 }] }),
  cueing(layers({ type: 'image', id: 'a' })),
  cueing(layers({ ...image('a'), opactiy: 1 })),
  cueing(layers({ type: 'color', id: 'a', color: 'red' })),
])('refuses a mistake (%#)', (show) => {
  expect(validate(show)).toBe(false)
})
