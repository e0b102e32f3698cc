const INVISIBLE = /\p{Default_Ignorable_Code_Point}|\u0640/gu
/** Joiners and tags that make one emoji of several, such as a family or the flag of Wales. */
const EMOJI_GLUE =
  /(?<=[\p{Extended_Pictographic}\p{Emoji_Modifier}]\ufe0f?)\u200d(?=\p{Extended_Pictographic})|(?<=🏴)[\u{e0061}-\u{e007a}]{2,6}\u{e007f}/u
const GLUE_OR_INVISIBLE = new RegExp(`(${EMOJI_GLUE.source})|${INVISIBLE.source}`, 'gu')
const UNSPACED_SCRIPT = '[\\p{sc=Han}\\p{sc=Hiragana}\\p{sc=Katakana}]'
const SPACE_IN_UNSPACED = new RegExp(`(?<=${UNSPACED_SCRIPT}) (?=${UNSPACED_SCRIPT})`, 'gu')

/** Punctuation of a sentence. Signs that belong to a word (C#, A*, 50%, @home) are not in it. */
const SURROUNDING =
  /[\s\p{Terminal_Punctuation}\p{Quotation_Mark}\p{Ps}\p{Pe}\p{Pd}\p{Pc}¿¡…·•・`´~～՜՞\u200b\u200e\u200f\u2060]/u
const BRACKET = /[\p{Ps}\p{Pe}]/u
const DOUBLE_QUOTE = /["“”„«»]/

/**
 * What two answers share if they are the same word, whatever their case, spacing, Unicode form and
 * surrounding punctuation. A verdict on one holds for all, so letters, accents and the gaps between
 * words are never dropped: "pen is" has its own.
 */
export function foldWord(text: string): string {
  // Dropping a character can let its neighbours combine, so it takes a second pass to be sure.
  let folded = foldCase(text)
  for (let before = ''; folded !== before;) {
    before = folded
    folded = withoutSurroundings(foldVariants(foldCase(folded)))
  }
  return folded
}

/** The guest's own letters and case, without the punctuation that `foldWord` ignores. */
export function tidyWord(text: string): string {
  const tidy = withoutSurroundings(text.replace(/\s+/g, ' '))
  // A word is moderated by the spelling that is shown, so the two must fold alike.
  return tidy === text || foldWord(tidy) === foldWord(text) ? tidy : text
}

/** Released versions stored verdicts under this alone, so every folding must begin with it. */
function foldCase(text: string): string {
  // By way of upper case, so that "ß" meets "ss" and the Turkish "ı" meets "i".
  return text.normalize('NFKC').toLowerCase().toUpperCase().toLowerCase().normalize('NFKC')
}

function foldVariants(text: string): string {
  return (
    text
      .replace(GLUE_OR_INVISIBLE, '$1')
      // NFKC has made a space and an accent of "´", and lower case a dotted "i̇" of "İ".
      .replace(/[‘’‚‛ʼ`′]| \u0301/g, "'")
      .replace(/i\u0307+/g, 'i')
      .replace(/[“”„‟«»]/g, '"')
      .replace(/[‐‒–—―−]/g, '-')
      .replaceAll('ς', 'σ')
      .replace(/\s+/g, ' ')
      .replace(SPACE_IN_UNSPACED, '')
  )
}

function withoutSurroundings(text: string): string {
  const chars = [...text.trim()]
  const first = chars.findIndex((char) => !SURROUNDING.test(char))
  if (first < 0) return chars.join('')
  const end = chars.findLastIndex((char) => !SURROUNDING.test(char)) + 1
  const before = chars.slice(0, first).join('')
  const core = chars.slice(first, end).join('')
  const after = chars.slice(end).join('')
  // Triple brackets are an antisemitic code, which must not share the bare word's verdict.
  if (before.includes('(((') && after.includes(')))')) return `(((${core})))`

  // The partner of a bracket or a quote inside the word stays: "f(x)".
  const partners = [BRACKET, DOUBLE_QUOTE].filter((kind) => kind.test(core))
  const isPartner = (char: string): boolean => partners.some((kind) => kind.test(char))
  const opening = chars.slice(0, first).findIndex(isPartner)
  const closing = chars.slice(end).findLastIndex(isPartner)
  return (
    (opening < 0 ? meaningfulStart(before, core) : chars.slice(opening, first).join('')) +
    core +
    (closing < 0
      ? meaningfulEnd(before, core, after)
      : chars.slice(end, end + closing + 1).join(''))
  )
}

/** A number's sign or decimal point, or the eyes of ":D". */
function meaningfulStart(before: string, core: string): string {
  const last = before.slice(-3)
  if (/^\p{L}$|^3$/u.test(core)) return /[:;]-?$/.exec(last)?.[0] ?? signOf(last, core)
  return signOf(last, core)
}

function signOf(before: string, core: string): string {
  if (!/^\p{Sc}?\p{N}/u.test(core) || before.endsWith('..')) return ''
  return /\p{Pd}?[.,]?$/u.exec(before)?.[0] ?? ''
}

/** Feet and inches, or the minus of a grade or a blood group. */
function meaningfulEnd(before: string, core: string, after: string): string {
  const isMeasure = /\d$/.test(core) && !/\p{Quotation_Mark}/u.test(before)
  if (isMeasure && /^['"’”]/.test(after)) return after.charAt(0)
  return /^[a-z\d]{1,2}$/i.test(core) && /^\p{Pd}/u.test(after) ? after.charAt(0) : ''
}
