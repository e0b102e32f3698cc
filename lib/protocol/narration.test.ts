import { expect, it } from 'vitest'
import { chooseNarration, textWithNarration } from './narration'

const SECONDS = { 'en.mp3': 20, 'sv.mp3': 25.5, 'en.vtt': 19 }
const choose = (narration, dome, show = ['en', 'sv', 'fi']) =>
  chooseNarration(narration, { dome, show }, (name) => SECONDS[name])

const NARRATION = {
  file: { sv: 'sv.mp3', en: 'en.mp3', fi: '' },
  text: { en: 'Hello.', sv: 'Hej.', fi: 'Hei.' },
  captions: 'en.vtt',
}

it.each([
  ['en', { file: 'en.mp3', captions: 'en.vtt', text: 'Hello.', lengthMs: 20_000 }],
  ['sv', { file: 'sv.mp3', captions: null, text: 'Hej.', lengthMs: 25_500 }],
  ['SV-fi', { file: 'sv.mp3', captions: null, text: 'Hej.', lengthMs: 25_500 }],
  ['fi', { file: 'en.mp3', captions: null, text: 'Hei.', lengthMs: 20_000 }],
  ['de', { file: 'en.mp3', captions: 'en.vtt', text: 'Hello.', lengthMs: 20_000 }],
])('picks the voice and the captions for a dome in %s', (dome, chosen) => {
  expect(choose(NARRATION, dome)).toEqual(chosen)
})

it("falls back on the show's first language, and takes a plain string to be in it", () => {
  expect(choose(NARRATION, 'de', ['sv', 'en'])).toMatchObject({ file: 'sv.mp3', text: 'Hej.' })
  expect(choose({ file: 'sv.mp3' }, 'en', ['sv', 'en']).file).toBe('sv.mp3')
})

it('lasts as long as its captions or its reading where the file cannot be played', () => {
  expect(choose({ file: 'gone.mp3', captions: 'en.vtt' }, 'en').lengthMs).toBe(19_000)
  expect(choose({ file: 'gone.mp3', text: 'x'.repeat(194) }, 'en').lengthMs).toBe(15_000)
  expect(choose({ file: 'gone.mp3' }, 'en').lengthMs).toBe(0)
  expect(choose({ file: '', text: { sv: ' ' } }, 'en')).toBeUndefined()
})

it('gives phones what is said below the text, in each language and never twice', () => {
  const onPhones = (text, said) => textWithNarration({ text, narration: { text: said } }, ['en'])
  expect(onPhones('Look up.', { en: 'Hello.', sv: 'Hej.' })).toEqual({
    en: 'Look up.\n\nHello.',
    sv: 'Look up.\n\nHej.',
  })
  expect(onPhones('', 'Hello.')).toEqual({ en: 'Hello.' })
  expect(onPhones('Hello.', 'Hello.')).toEqual({ en: 'Hello.' })
  expect(onPhones('Look up.', '')).toBe('Look up.')
})
