// Names for guests whose own may not be shown. No pair is one to be teased for.

const list = (words: string): string[] => words.trim().split(/\s+/)

const WORDS = {
  en: {
    adjectives: list(`
      Amber Bold Brave Bright Calm Clever Cosmic Curious Daring Eager Fearless Friendly Gentle
      Golden Happy Jolly Keen Kind Lively Loyal Lucky Merry Mighty Nimble Noble Polar Quick
      Silver Solar Starry Sunny Swift Wise Witty`),
    animals: list(`
      Badger Dolphin Dragon Eagle Falcon Finch Firefly Fox Gazelle Gecko Hare Hawk Hedgehog Heron
      Jaguar Koala Leopard Lion Lynx Otter Owl Panda Panther Penguin Puffin Puma Raven Reindeer
      Robin Sparrow Squirrel Swan Tiger Wolf`),
  },
  // The definite form suits nouns of both genders.
  sv: {
    adjectives: list(`
      Alerta Djärva Finurliga Flinka Glada Glittrande Gyllene Kloka Kluriga Kosmiska Kvicka Listiga
      Livliga Lugna Lyckliga Lysande Magiska Modiga Muntra Mäktiga Nyfikna Orädda Pigga Raska
      Smarta Snabba Snälla Soliga Starka Stolta Tappra Trogna Vänliga Ädla`),
    animals: list(`
      Björnen Delfinen Draken Ekorren Falken Finken Gasellen Geckon Haren Hjorten Hägern Höken
      Igelkotten Jaguaren Koalan Korpen Lejonet Leoparden Lodjuret Lärkan Pandan Pantern Pingvinen
      Puman Renen Räven Svalan Svanen Tigern Tranan Ugglan Uttern Vargen Örnen`),
  },
}

/** A few tries find a free pair in any room of hundreds. A larger crowd gets numbers as well. */
const TRIES = 8

const hashOf = (text: string): number =>
  Array.from(text).reduce((hash, letter) => Math.imul(hash, 31) + letter.charCodeAt(0), 7) >>> 0

/** Always the same for one guest, unless another has it. */
export function madeUpName(
  user: string,
  language: string,
  isTaken: (name: string) => boolean,
): string {
  const { adjectives, animals } = /^sv\b/i.test(language) ? WORDS.sv : WORDS.en
  const pairAt = (at: number): string =>
    `${adjectives[at % adjectives.length]} ${animals[Math.floor(at / adjectives.length) % animals.length]}`
  const first = hashOf(user)
  const pairs = Array.from({ length: TRIES }, (_, step) => pairAt(first + 71 * step))
  return pairs.find((pair) => !isTaken(pair)) ?? pairAt(first)
}

export function isMadeUp(name: string): boolean {
  const [adjective = '', animal = '', number = '2', ...rest] = name.split(' ')
  return (
    rest.length === 0 &&
    /^\d+$/.test(number) &&
    Object.values(WORDS).some(
      ({ adjectives, animals }) => adjectives.includes(adjective) && animals.includes(animal),
    )
  )
}
