/** A character of plain text, and how many times in a row it is written. */
export interface Run {
  char: string
  count: number
}

/** Any white space, with whatever punctuation is next to it. */
export const SPACE = ' '
/** Punctuation or an emoji with no space beside it. */
const JOINT = '-'
export const APOSTROPHE = "'"
/** A letter that resembles no Latin one. */
const FOREIGN = 'þ'

export const isGap = (char: string): boolean =>
  char === SPACE || char === JOINT || char === APOSTROPHE
const within = (first: string, last: string): ((char: string) => boolean) => {
  // By their codes, since comparing strings is several times slower.
  const [from, to] = [first.charCodeAt(0), last.charCodeAt(0)]
  return (char) => char.charCodeAt(0) >= from && char.charCodeAt(0) <= to
}
const isOtherLetter = within('ä', FOREIGN)
export const isDigit = within('0', '9')
export const isPlainLetter = within('a', 'z')
export const isLetter = (char: string): boolean => isPlainLetter(char) || isOtherLetter(char)

const pairs = (from: string, to: string): [string, string][] =>
  [...from].map((char, at) => [char, to.charAt(at)])

const LOOK_ALIKES = new Map([
  ...pairs('авекмнорстухіѕјԁһү', 'abekmhopctyxisjdhy'),
  ...pairs('αβεηικνορτυχςσ', 'abenikvoptuxcc'),
  ...pairs('ᴀʙᴄᴅᴇꜰɢʜɪᴊᴋʟᴍɴᴏᴘʀꜱᴛᴜᴠᴡʏᴢ', 'abcdefghijklmnoprstuvwyz'),
  ...pairs('ıƒłđħøæɡɑ¢€', 'ifldhöägace'),
  ...pairs('’‘ʼ`´', "'''''"),
  ...pairs('࿕࿖࿗࿘ϟᛊ', '卐卍卐卍ᛋᛋ'),
  ['ß', 'ss'],
])

const RING = '\u030a'
const DIAERESIS = '\u0308'
/** Swedish å, ä and ö are letters of their own: "höra" is not "hora". */
const SWEDISH = new Map([
  [`a${RING}`, 'å'],
  [`a${DIAERESIS}`, 'ä'],
  [`o${DIAERESIS}`, 'ö'],
])

/** Letters, what can stand for one, and the symbols that the lists name. */
const KEPT = /[a-zåäö\d@$!|*#'卐卍ᛋ⚡🖕🍆💦🍑]|\u0308|\u030a/u
const UNSEEN = /[\p{M}\p{Default_Ignorable_Code_Point}]/u
/** Where the alphabets in black circles, in black squares and for flags begin. */
const BOXED_ALPHABETS = [0x1f150, 0x1f170, 0x1f1e6]

/** The distinct plain forms, and each code point's place among them once it has been met. */
const plainForms = ['']
const placeOfForm = new Map<string, number>()
const placeOfCodePoint = new Uint16Array(0x110000)

/** A text in plain lower-case letters, without accents, look-alikes or invisible characters. */
export function runsOf(text: string): Run[] {
  const runs: Run[] = []
  for (let at = 0; at < text.length; at++) {
    const codePoint = text.codePointAt(at) ?? 0
    if (codePoint > 0xffff) at++
    const plain = plainForms[placeOfCodePoint[codePoint] || learn(codePoint)] ?? ''
    for (let index = 0; index < plain.length; index++) append(runs, plain.charAt(index))
  }
  return runs
}

function append(runs: Run[], char: string): void {
  const last = runs[runs.length - 1]
  if (char === RING || char === DIAERESIS) {
    const letter = (last?.char === 'a' || last?.char === 'o') && SWEDISH.get(last.char + char)
    if (!letter) return
    if (--last.count === 0) runs.pop()
    append(runs, letter)
  } else if (last && isGap(last.char) && isGap(char)) {
    last.char = last.char === SPACE || char === SPACE ? SPACE : JOINT
  } else if (last?.char === char) last.count++
  else runs.push({ char, count: 1 })
}

function learn(codePoint: number): number {
  const form = plainForm(codePoint)
  const place = placeOfForm.get(form) ?? plainForms.push(form) - 1
  placeOfForm.set(form, place)
  return (placeOfCodePoint[codePoint] = place)
}

function plainForm(codePoint: number): string {
  const alphabet = BOXED_ALPHABETS.find((a) => codePoint >= a && codePoint < a + 26)
  if (alphabet) return String.fromCharCode(97 + codePoint - alphabet)
  const char = String.fromCodePoint(codePoint)
  const parts = LOOK_ALIKES.get(char) ?? char.normalize('NFKD').toLowerCase()
  return [...parts].map(plainPart).join('')
}

function plainPart(char: string): string {
  const plain = LOOK_ALIKES.get(char) ?? char
  if (plain !== char || KEPT.test(char)) return plain
  if (UNSEEN.test(char)) return ''
  if (/\s/.test(char)) return SPACE
  // Chinese, Japanese and Thai put no space around a Latin word.
  return /[\p{sc=Latin}\p{sc=Greek}\p{sc=Cyrillic}]/u.test(char) ? FOREIGN : JOINT
}
