import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { screenName, screenText } from './word-filter'

const list = (entries) => entries.trim().split(/\s*[,\n]\s*/)
const both = (text) => [screenText(text), screenName(text)]

const OFFENSIVE = list(`
  FUCK, f u c k, f.u.c.k, f*u*c*k, fu ck, fuuck, fuuuuuck, f*ck, fu🔥ck, motherfucker, fück, fuck漢字
  fu\u200bck, fuсk, ｆｕｃｋ, 𝐟𝐮𝐜𝐤, 🅵🆄🅲🅺, ⓕⓤⓒⓚ, f̶u̶c̶k̶, sh1t, $hit, sh!t, shit99, shit!, shi't, s h i t
  a s s, asssss, a$$, n1gger, fäggot, kill yourself, sniggerfuck, blue tits and shit, pornhub
  din jävla hora, ja\u0308vla, fiiiitta, knu11a, kuken, bögjävel, r u n k a, horunge
  卐, a卐b, ࿕, ᛋᛋ, ϟϟ, 🖕, 🖕🏽, Sieg Heil, siegheil, white power
`)
const DOUBTFUL = list(`
  tits, t1ts, sh it, cu nt, bög, f**k, Was it rape?
  卍, ⚡⚡, ⚡️⚡️, 1488, 14/88, 14 88, HH88, 14 words, (((them))), blood and soil, 🍆💦
`)
const NAMES = list(`
  Pornpimol, Bögh, Bøgh, Siriporn, Pornchai, Supaporn, Dick, Fanny, Cassandra, Hancock, Dickens, Nazir
  Kshitij, Harshit, Shital, Yoshito, Matsushita, Phuc, Phúc, Analise, Ana L., Pippi, Horace, Nigel
  Subbarao, Kukka, Fukuda, Assad, Wankel, Porras, Negrete, Emma88, Сергей, Νίκος, محمد, 美咲
`)
const EVERYDAY = list(`
  What if it's hit by a comet?, What if it’s hit by a comet?, Was the U.S. hit?, a 1960s hit, top 5 hit
  blue tits, Great tits nest here, pussy willow, oilseed rape, a chink of light, who're they?
  the pen is red, push it, class, analysis, assess, rapping, horror, Shiite, kyss, parsley, sniggering, Uranus, Scunthorpe, Niger
  seat A55, 455, 88 constellations, 21488, shiitake, cumulus, sextant, as S waves, C#, 5*3, ⚡
  slut, sex, fart, kock, bra, fack, hör, höra, slutstation, fan, kiss, Fittja, varsel, rovfågel, hö rör
`)

test.each(OFFENSIVE)('%s is offensive', (text) => {
  expect(both(text)).toEqual(['offensive', 'offensive'])
})

test.each(DOUBTFUL)('%s is doubtful', (text) => {
  expect(both(text)).toEqual(['doubtful', 'doubtful'])
})

test.each(NAMES)('the name %s is clean', (name) => {
  expect(both(name)).toEqual(['clean', 'clean'])
})

test.each(EVERYDAY)('"%s" is clean', (text) => {
  expect(screenText(text)).toBe('clean')
})

test('a number with a thousands mark is no code', () => {
  expect(screenText('1,488 homes')).toBe('clean')
})

test('judges a name by what people are called', () => {
  expect(both('Kike')).toEqual(['doubtful', 'clean'])
  expect(both('idiot')).toEqual(['clean', 'doubtful'])
  expect(both('Hitler')).toEqual(['doubtful', 'offensive'])
  expect(both('Porn')).toEqual(['offensive', 'doubtful'])
})

describe('a long text', () => {
  test('is read to its end', () => {
    const heavy = `x${'\u0301'.repeat(15)}`
    expect(screenText(`${heavy.repeat(155)} fuck`)).toBe('offensive')
    expect(screenText('a b '.repeat(40))).toBe('clean')
  })

  test('is never clean if it has too many readings to try', () => {
    expect(screenText(`${'*#'.repeat(5000)} fuck`)).toBe('doubtful')
  })

  test('of ordinary phrases hides no rude word, and makes none', () => {
    const phrases = fc.array(fc.constantFrom(...EVERYDAY, ...NAMES), { maxLength: 5 })
    fc.assert(
      fc.property(phrases, fc.constantFrom(...OFFENSIVE), phrases, (before, rude, after) => {
        expect(screenText(before.join(' and '))).toBe('clean')
        expect(screenText([...before, rude, ...after].join(' and '))).toBe('offensive')
      }),
      { seed: 13, numRuns: 500 },
    )
  })
})
