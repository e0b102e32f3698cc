import { expect, test } from 'vitest'
import { isOffensive, isOffensiveName } from './word-filter'

test.each([
  ...['FUCK', 'f u c k', 'f.u.c.k', 'fu ck', 'fuuck', 'fuuuuuck', 'sh1t', '$hit', 'sh!t', 'shit99'],
  ...[
    'fu\u200bck',
    'fuсk',
    'ｆｕｃｋ',
    '𝐟𝐮𝐜𝐤',
    'fück',
    'a s s',
    'asssss',
    'motherfucker',
    'n1gger',
  ],
  ...[
    'din jävla hora',
    'ja\u0308vla',
    'fiiiitta',
    'knu11a',
    'kuken',
    'bögjävel',
    'k u k',
    'horunge',
  ],
])('stops %s', (text) => {
  expect([isOffensive(text), isOffensiveName(text)]).toEqual([true, true])
})

test.each([
  ...['Dick', 'Fanny', 'Cassandra', 'Hancock', 'Dickens', 'Nazir', 'Kshitij', 'Phuc', 'Phúc'],
  ...[
    'Analise',
    'Pippi',
    'Horace',
    'Nigel',
    'Scunthorpe',
    'Niger',
    'Yoshito',
    'Subbarao',
    'Сергей',
  ],
])('lets %s in', (name) => {
  expect([isOffensive(name), isOffensiveName(name)]).toEqual([false, false])
})

test.each([
  ...['slut', 'sex', 'fart', 'kock', 'bra', 'fack', 'hör', 'höra', 'slutstation', 'fan', 'kiss'],
  ...['class', 'analysis', 'the pen is red', 'push it', 'seat A55', '455', 'assess', 'rapping'],
])('leaves "%s" alone', (text) => {
  expect(isOffensive(text)).toBe(false)
})

test('judges a name by what people are called', () => {
  expect([isOffensive('Kike'), isOffensiveName('Kike')]).toEqual([true, false])
  expect([isOffensive('idiot'), isOffensiveName('idiot')]).toEqual([false, true])
})

test('reads to the end of a long text', () => {
  expect(isOffensive(`${'ab'.repeat(50_000)}fuck`)).toBe(true)
  expect(isOffensive('a b '.repeat(10_000))).toBe(false)
})
