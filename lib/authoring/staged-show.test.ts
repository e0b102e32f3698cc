import fc from 'fast-check'
import { expect, it } from 'vitest'
import { emptyOptionIn } from '@/lib/protocol/question'
import { Show } from '@/lib/protocol/show-file'
import { isBlank } from '@/lib/protocol/text'
import { stagedShow } from './staged-show'
import { anyShow, sampleShow } from './testing/sample-show'

function staged(labels, fields) {
  const options = labels.map((label, index) => ({ id: `o${index}`, label }))
  const question = { id: 'q', kind: 'choice', prompt: 'Which?', options, ...fields }
  const show = Show.parse({ format: 1, title: '', scenes: [{ id: 's', title: ' ', question }] })
  return stagedShow(show, 'harbour')
}

it('changes nothing in a finished show', () => {
  expect(stagedShow(Show.parse(sampleShow()), 'a')).toEqual(Show.parse(sampleShow()))
})

it('leaves out blank options and translations, and names what has no title', () => {
  const show = staged(['A', '\u200b ', { en: 'C', sv: '\u3164' }, {}], { max: 4 })
  expect(show).toMatchObject({ title: 'harbour', scenes: [{ title: { en: 'Scene 1' } }] })
  const { options, max } = show.scenes[0].question
  expect(options.map(({ label }) => label)).toEqual(['A', { en: 'C' }])
  expect(max).toBe(2)
})

it('does not ask a question with no option left, or a quiz that has lost its answer', () => {
  expect(staged(['', '']).scenes[0].question).toBeUndefined()
  expect(staged(['A', ''], { kind: 'quiz', correct: 'o1' }).scenes[0].question).toBeUndefined()
  expect(staged(['A', ''], { kind: 'quiz', correct: 'o0' }).scenes[0].question).toBeDefined()
})

it('makes of any show a valid one with no blank button', () => {
  fc.assert(
    fc.property(anyShow, (written) => {
      const { scenes } = Show.parse(stagedShow(Show.parse(written), 'a'))
      expect(scenes.some(({ title }) => isBlank(title))).toBe(false)
      expect(scenes.some(({ question }) => question && emptyOptionIn(question))).toBe(false)
    }),
  )
})
