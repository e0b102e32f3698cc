const counted =
  (language: string, one: string, many: string) =>
  (count: number): string =>
    `${count.toLocaleString(language)} ${count === 1 ? one : many}`

const en = {
  scan: 'Scan, or go to',
  typeCode: 'and type the code',
  goTo: 'Go to',
  beFirst: 'Be the first to join',
  guests: counted('en', 'guest here', 'guests here'),
  votes: counted('en', 'vote', 'votes'),
  answers: counted('en', 'answer', 'answers'),
  upvotes: counted('en', 'upvote', 'upvotes'),
  share: (part: string, whole: string): string => `${part} of ${whole}`,
  pickUpTo: (most: number): string => `Pick up to ${most}`,
  voteOnPhone: 'Vote on your phone',
  answerOnPhone: 'Answer on your phone',
  slideOnPhone: 'Slide on your phone',
  tapOnMap: 'Tap on your map',
  buildOnPhone: 'Build on your phone',
  youBuilt: 'You built',
  before: 'Before your changes',
  putInOrder: 'Put them in order',
  writeOnPhone: 'Write on your phone',
  youChose: 'You chose',
  rightAnswer: 'The right answer',
  yourMiddleAnswer: 'Your middle answer',
  whereYouPointed: 'Where you pointed',
  yourOrder: 'Your order',
  yourWords: 'Your words',
  tie: {
    level: 'A tie',
    presenter: 'A tie: the presenter chose',
    order: 'A tie: the first listed wins',
  },
  closed: 'Voting has closed',
  coming: 'The results are coming',
  nothingChanges: 'Nothing changes',
  people: 'people',
  hectares: 'hectares',
  median: 'Median',
  few: 'Few',
  many: 'Many',
  leaderboard: 'Leaderboard',
  timeLimit: (seconds: number): string => `Time limit: ${seconds} seconds`,
  fromAudience: 'From the audience',
  steers: (name: string): string => `${name} is steering`,
  rehearsal: 'Rehearsal · simulated guests',
  simulatedTraffic: 'Simulated traffic',
}

/** What the dome says in its own words. */
export type Phrases = typeof en

const sv: Phrases = {
  scan: 'Skanna, eller gå till',
  typeCode: 'och skriv koden',
  goTo: 'Gå till',
  beFirst: 'Bli först att gå med',
  guests: counted('sv', 'gäst här', 'gäster här'),
  votes: counted('sv', 'röst', 'röster'),
  answers: counted('sv', 'svar', 'svar'),
  upvotes: counted('sv', 'röst', 'röster'),
  share: (part, whole) => `${part} av ${whole}`,
  pickUpTo: (most) => `Välj upp till ${most}`,
  voteOnPhone: 'Rösta i mobilen',
  answerOnPhone: 'Svara i mobilen',
  slideOnPhone: 'Dra i reglaget',
  tapOnMap: 'Tryck på kartan',
  buildOnPhone: 'Bygg i mobilen',
  youBuilt: 'Ni byggde',
  before: 'Före era ändringar',
  putInOrder: 'Rangordna i mobilen',
  writeOnPhone: 'Skriv i mobilen',
  youChose: 'Ni valde',
  rightAnswer: 'Rätt svar',
  yourMiddleAnswer: 'Ert mittersta svar',
  whereYouPointed: 'Här pekade ni',
  yourOrder: 'Er ordning',
  yourWords: 'Era ord',
  tie: {
    level: 'Oavgjort',
    presenter: 'Oavgjort: presentatören valde',
    order: 'Oavgjort: det första vinner',
  },
  closed: 'Omröstningen är stängd',
  coming: 'Resultatet kommer strax',
  nothingChanges: 'Inget ändras',
  people: 'personer',
  hectares: 'hektar',
  median: 'Median',
  few: 'Få',
  many: 'Många',
  leaderboard: 'Topplista',
  timeLimit: (seconds) => `Tidsgräns: ${seconds} sekunder`,
  fromAudience: 'Från publiken',
  steers: (name) => `${name} styr`,
  rehearsal: 'Repetition · simulerade gäster',
  simulatedTraffic: 'Simulerad trafik',
}

const PHRASES = new Map(Object.entries({ en, sv }))

/** English, for a language that the dome does not speak. */
export function phrasesIn(language: string): Phrases {
  return PHRASES.get(language.toLowerCase().replace(/-.*/, '')) ?? en
}

/** A show may name its language in a way that `Intl` refuses. */
export function localesOf(language: string): string[] {
  try {
    return Intl.getCanonicalLocales(language)
  } catch {
    return ['en']
  }
}

export function formatNumber(value: number, language: string): string {
  return value.toLocaleString(localesOf(language))
}
