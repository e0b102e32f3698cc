import fc from 'fast-check'
import { expect, it } from 'vitest'
import { fileForNewShow } from '@/lib/server/shows/show-names'
import { checkShow } from './check-show'
import { toDraft } from './draft'
import {
  copyOfScene,
  freeShowName,
  newQuestion,
  newShow,
  withoutOption,
  withoutScene,
} from './edits'
import { sampleShow } from './testing/sample-show'

const mistakesIn = (show) => checkShow(show).mistakes.map(({ path }) => path.at(-1))

it('starts a show that can run, and each kind of question with only its blanks to fill', () => {
  const blanksOf = (kind) => {
    const show = newShow('Harbour', 'sv')
    show.scenes[0].question = newQuestion(kind)
    return mistakesIn(show).sort()
  }
  expect(mistakesIn(newShow('Harbour', 'sv'))).toEqual([])
  for (const kind of ['scale', 'place', 'words']) expect(blanksOf(kind)).toEqual(['prompt'])
  for (const kind of ['choice', 'rank'])
    expect(blanksOf(kind)).toEqual(['label', 'label', 'prompt'])
  expect(blanksOf('build')).toEqual(['pieces', 'prompt'])
  expect(blanksOf('quiz')).toEqual(['correct', 'label', 'label', 'prompt'])
})

it('keeps the words of a question whose kind changes, but not its id', () => {
  const { question } = toDraft(sampleShow()).scenes[1]
  const rank = newQuestion('rank', question)
  expect(rank).toMatchObject({ prompt: question.prompt, options: question.options })
  expect(rank.id).not.toBe(question.id)
})

it('leaves no shared id after a duplicate, and no dead end after a delete', () => {
  const draft = toDraft(sampleShow())
  const scenes = withoutScene([...draft.scenes, copyOfScene(draft.scenes[1])], 2)
  expect(scenes.map(({ title }) => title)).toEqual(['Welcome', 'Vote', 'Vote'])
  expect(mistakesIn({ ...draft, scenes })).toEqual([])
})

it('asks for the correct answer again once it is deleted', () => {
  const quiz = newQuestion('quiz')
  quiz.correct = quiz.options[1].id
  expect(withoutOption(quiz, 0).correct).toBe(quiz.correct)
  expect(withoutOption(quiz, 1).correct).toBe('')
})

it('opens a show that breaks rules or has strange cues, but not one of the wrong shape', () => {
  const withScene = (fields) => ({ ...sampleShow(), scenes: [{ id: 's', title: 'S', ...fields }] })
  const mendable = { duration: 0, cues: [{ type: 'Dance' }, 5], mine: true }
  expect(toDraft(withScene(mendable)).scenes[0]).toMatchObject(mendable)
  expect(toDraft(withScene({ cues: 5 }))).toBeUndefined()
  expect(toDraft(withScene({ title: 5 }))).toBeUndefined()
})

it('finds a free and portable name for any title', () => {
  expect(freeShowName('Älvstranden: “2050”', ['Älvstranden-2050'])).toBe('älvstranden-2050-2')
  const titles = fc.oneof(
    fc.string({ unit: 'grapheme', size: 'medium' }),
    fc.constantFrom('NUL', 'Built in'),
  )
  fc.assert(
    fc.property(titles, (title) => {
      expect(fileForNewShow(freeShowName(title, []))).toMatch(/\.json$/)
    }),
  )
})
