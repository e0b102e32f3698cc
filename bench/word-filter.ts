// What the word filter costs the server's thread, for the longest texts that a guest may send.
import { screenText } from '@/lib/show/word-filter'

const CHARACTERS = 160
const MARKS = '\u0301\u0308'.repeat(4) + '\ufe0f'.repeat(7)
const ROUNDS = 31
const CALLS = 200

const filled = (unit: string, tail = ''): string =>
  [...unit.repeat(CHARACTERS)]
    .slice(0, CHARACTERS)
    .map((char) => char + tail)
    .join('')

const TEXTS = {
  'A sentence': filled('What would the city look like if the river rose by two metres? '),
  'Letters under 15 marks each': filled('fuc shi nig ', MARKS),
  'The longest emoji': '👩🏽‍❤️‍💋‍👨🏿'.repeat(CHARACTERS),
  'Ligatures of 18 letters': filled('ﷺ'),
  'Ligatures of Latin letters, under marks': filled('㎯ﬃ', MARKS),
  'Signs with many readings': filled('*#1|'),
  'The same, under marks': filled('*#1|', MARKS),
  'Innocent phrases around rude words': filled('as s '),
  'Open brackets': filled('((( a'),
}

function microseconds(text: string): number {
  const rounds = Array.from({ length: ROUNDS }, () => {
    const start = performance.now()
    for (let call = 0; call < CALLS; call++) screenText(text)
    return ((performance.now() - start) * 1000) / CALLS
  })
  return rounds.sort((a, b) => a - b)[ROUNDS >> 1] ?? NaN
}

const costs = Object.entries(TEXTS).map(([name, text]) => ({
  name,
  text,
  cost: microseconds(text),
}))
const usual = costs[0]?.cost ?? NaN
console.log('| Text | Code units | Median | Against a sentence |\n| --- | --- | --- | --- |')
for (const { name, text, cost } of costs) {
  console.log(
    `| ${name} | ${text.length} | ${cost.toFixed(0)} µs | ${(cost / usual).toFixed(1)}× |`,
  )
}
