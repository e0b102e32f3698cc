import { expect, it } from 'vitest'
import { toDraft } from './draft'
import { sampleShow } from './testing/sample-show'
import { untranslated, withoutLanguage, withText } from './translations'
import { fieldName } from './values'

const languages = ['sv', 'en']

it('turns a plain text into one a language, and back when the translation is emptied', () => {
  const both = withText('Hamnen', 'en', 'The harbour', languages)
  expect(both).toEqual({ sv: 'Hamnen', en: 'The harbour' })
  expect(withText(both, 'en', '', languages)).toBe('Hamnen')
  expect(withText(both, 'sv', '', languages)).toEqual({ en: 'The harbour' })
})

it('lists what is untranslated, which is neither an empty text nor a number', () => {
  const draft = toDraft(sampleShow())
  draft.scenes = [draft.scenes[1]]
  draft.scenes[0].question.options[1].label = '2050'
  expect(untranslated(draft, 'en')).toEqual([])
  expect(untranslated(draft, 'sv').map(fieldName).sort()).toEqual([
    'scenes[0].question.options[0].label',
    'scenes[0].question.prompt',
    'scenes[0].title',
  ])
})

it('removes a language with its texts, and nothing else', () => {
  const draft = toDraft(sampleShow())
  expect(withoutLanguage(draft, 'sv')).toEqual({
    ...draft,
    title: 'The harbour',
    languages: ['en'],
  })
})
