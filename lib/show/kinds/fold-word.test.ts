import fc from 'fast-check'
import { expect, test } from 'vitest'
import { foldWord, tidyWord } from './fold-word'

/** The folding under which the first release stored its verdicts. */
const releasedFold = (text) =>
  text.normalize('NFKC').toLowerCase().toUpperCase().toLowerCase().normalize('NFKC')

test.each([
  ['park', 'park.', 'Park!', ' PARK?! ', '"park"', '“Park”', '(park)', '¿park?', 'park…', '- park'],
  ['park', 'pa\u200brk', 'pa\u00adrk', '\u200fpark', 'ｐａｒｋ！', 'park :)', '«park»', '...park'],
  ["kid's", 'kid’s', 'kid‘s', 'kidʼs', 'kid´s', 'kid`s'],
  ['❤', '❤\ufe0f', '❤\ufe0e', '❤\ufe0f!'],
  ['🏳\ufe0f\u200d🌈', '🏳\u200d🌈'],
  ['bike lane', 'bike  lane', 'bike\u00a0lane', 'bike\u3000lane', 'bike \u200b lane'],
  ['حديقة', 'حديقة؟', 'حديقة،', 'حديـــقة'],
  ['می\u200cروم', 'میروم'],
  ['公园', '公园。', '「公园」', '公园！', '《公园》', '公 园', '公园～'],
  ['οδός', 'ΟΔΌΣ', 'οδός\u037e', 'οδός\u0387'],
  ['पार्क', 'पार्क।', 'पार्क॥'],
  ['այգի', 'այգի։'],
  ['İzmir', 'izmir', 'IZMIR', 'İZMİR'],
  ['straße', 'STRASSE'],
  ['sjö', 'sjo\u0308', 'sjo\u200b\u0308'],
  ['-5', '−5', '–5', '-5.', '(-5)'],
  ['5', '5.', '"5"', '...5'],
  ['C++', 'c++!'],
])('%s is one word, however it is typed', (...spellings) => {
  expect(new Set(spellings.map(foldWord))).toEqual(new Set([foldWord(spellings[0])]))
})

test.each([
  ['sjö', 'sjo'],
  ['C', 'C++', 'C#', 'C-', 'C*'],
  ['5', '-5', '.5', '-.5', '5%', '$5', '-$5', '5"', "5'", '5+'],
  ['1.5', '15', '1 5', '1-5'],
  ['?', '!', '...', ':)', ':(', ''],
  ['D', ':D'],
  ["we're", 'were'],
  ['कल', 'काल'],
  ['👩\u200d🚀', '👩🚀'],
  ['🏴', '🏴\u{e0067}\u{e0062}\u{e0077}\u{e006c}\u{e0073}\u{e007f}'],
  // Approving the first of these must not approve the others.
  ['pen is', 'penis'],
  ['hit', '$hit'],
  ['ss', '@ss', '*ss'],
  ['f', 'f***'],
  ['them', '(((them)))'],
  ['park', 'park🖕', 'park卐'],
])('%s stays apart from what means something else', (...words) => {
  expect(new Set(words.map(foldWord)).size).toBe(words.length)
})

test.each([
  ['Park!', 'Park'],
  ['“Kid’s  Park”.', 'Kid’s Park'],
  ['「公园」。', '公园'],
  ['❤\ufe0f!', '❤\ufe0f'],
  ['İzmir?', 'İzmir'],
  ['(-5)', '-5'],
  ['a park (big)!', 'a park (big)'],
  ['the "Loop".', 'the "Loop"'],
  ['?!', '?!'],
])('%s is shown as %s', (typed, shown) => {
  expect(tidyWord(typed)).toBe(shown)
})

const awkward = fc.constantFrom(
  ...'aAiIİıßẞΣςσoö53D公ـ .,!?:;-−–"“\'’´`()（）「」…⑴⒈‼*$❤🏴👩ͅΐ',
  ...['\u200b', '\u200d', '\ufe0f', '\u0301', '\u0307', '\u0308', '\u{e0067}', '\u{e007f}'],
  ...['(((', ')))'],
)
const anyText = fc.oneof(
  fc.string({ unit: awkward, maxLength: 8 }),
  fc.string({ unit: 'binary' }),
  fc.string({ unit: 'grapheme' }),
)

test.each([
  ['folding', foldWord],
  ['the released folding', releasedFold],
  ['tidying', tidyWord],
])('a word is the same word after %s', (_, change) => {
  fc.assert(
    fc.property(anyText, (text) => {
      expect(foldWord(change(text))).toBe(foldWord(text))
    }),
    { seed: 13, numRuns: 3000 },
  )
})
