const INVISIBLE = /\p{Default_Ignorable_Code_Point}/gu
/** Swedish å, ä and ö are letters of their own: "höra" is not "hora". */
const ACCENTED = /[^\p{ASCII}åäö]/gu
const WORD = /[\p{L}\d@$]+(?:[!|]+[\p{L}\d@$]+)*/gu

const pairs = (from: string, to: string): [string, string][] =>
  [...from].map((letter, at) => [letter, to.charAt(at)])

const LOOK_ALIKES = new Map([
  ...pairs('авекмнорстухіѕјԁһ', 'abekmhopctyxisjdh'),
  ...pairs('αβεικνορτυχςϲ', 'abeikvoptuxcc'),
  ...pairs('ᴀʙᴄᴅᴇꜰɢʜɪᴊᴋʟᴍɴᴏᴘʀꜱᴛᴜᴠᴡʏᴢ', 'abcdefghijklmnoprstuvwyz'),
  ...pairs('ıƒłøæɡ', 'iflöäg'),
])
const DIGITS = new Map(pairs('01345789@$!|', 'oieastbgasil'))

/** The words of a text in plain lower-case letters. */
export function wordsOf(text: string): string[] {
  const plain = text
    .replace(INVISIBLE, '')
    .normalize('NFKC')
    .toLowerCase()
    .replace(ACCENTED, plainLetter)
  return plain.match(WORD) ?? []
}

/** Digits may stand for letters ("sh1t", "knu11a") or be decoration ("shit99"). */
export function readingsOf(word: string): string[] {
  if (!/\p{L}/u.test(word)) return []
  if (/^\p{L}+$/u.test(word)) return [word]
  const spelt = (text: string): string => text.replace(/\P{L}/gu, (sign) => DIGITS.get(sign) ?? '')
  // A few digits by one letter are a seat or a measure, such as "A55".
  const isCode = /^\p{L}\d+$|^\d+\p{L}$/u.test(word)
  return isCode ? [] : [spelt(word), spelt(word.replaceAll('1', 'l')), ...word.split(/\P{L}+/u)]
}

function plainLetter(letter: string): string {
  const bare = letter.normalize('NFD').replace(/\p{M}/gu, '')
  return LOOK_ALIKES.get(bare) ?? bare
}
