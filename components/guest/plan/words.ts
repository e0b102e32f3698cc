// The phone's own words about the plan. They are apart from ../language so that they load with it.
import { useContext } from 'react'
import type { Language } from '@/components/guest/language/languages'
import { LanguageContext } from '@/components/guest/language/use-strings'
import type { SitingRefusal } from '@/lib/protocol/answer'

const en = {
  pieces: 'What to build',
  hints: {
    pick: 'Pick what you want to build.',
    point: 'Tap the map where you want it.',
    zoom: 'Tap the map to zoom in there.',
    start: 'Tap where it starts.',
    end: 'Now tap where it ends.',
    movePoint: 'Tap or drag to move it.',
    moveLine: 'Drag its ends, or tap to start again.',
    elsewhere: 'Tap another place.',
    earlier: 'Your earlier answer still counts.',
  },
  refusals: {
    water: 'That is in the water',
    'no-building': 'There is no building there',
    'no-way': 'There is no street nearby',
    'no-cars': 'No cars drive there',
    'too-short': 'The ends are too close',
    'too-long': 'The ends are too far apart',
    'end-in-water': 'Both ends must be on land',
  } satisfies Record<SitingRefusal, string>,
  refused: 'That was not counted',
  ends: ['Start', 'End'],
  /** Row by row. */
  regions: [
    ...['In the north-west', 'In the north', 'In the north-east'],
    ...['In the west', 'In the middle', 'In the east'],
    ...['In the south-west', 'In the south', 'In the south-east'],
  ],
  replaces: (count: number) => `Replaces ${count} ${count === 1 ? 'building' : 'buildings'}`,
  replacesNone: 'No building has to go',
  raises: (metres: string) => `It becomes ${metres} m tall`,
  long: (metres: string) => `${metres} m long`,
  longest: (metres: string) => `At most ${metres} m long`,
  need: { green: 'Far from a park', walk: 'Far from a stop' },
  needBefore: (need: string) => `${need} before we built`,
  built: 'The audience built',
  nothingBuilt: 'Nothing was built',
  count: (count: string) => `${count} pieces`,
  own: 'Yours',
  ownBuilt: 'Yours was built!',
  ownNotBuilt: 'Yours was not built this time',
  others: (count: number) =>
    count === 1 ? '1 other person chose the same.' : `${count} others chose the same.`,
  figures: 'What it means for the city',
  together: 'The room’s choice',
  alone: 'Yours alone',
}

export type PlanWords = typeof en

const sv: PlanWords = {
  pieces: 'Vad du vill bygga',
  hints: {
    pick: 'Välj vad du vill bygga.',
    point: 'Tryck på kartan där du vill bygga.',
    zoom: 'Tryck på kartan för att zooma in där.',
    start: 'Tryck där den ska börja.',
    end: 'Tryck nu där den ska sluta.',
    movePoint: 'Tryck eller dra för att flytta.',
    moveLine: 'Dra i ändarna eller tryck för en ny.',
    elsewhere: 'Tryck på en annan plats.',
    earlier: 'Ditt förra svar gäller fortfarande.',
  },
  refusals: {
    water: 'Där är det vatten',
    'no-building': 'Där finns inget hus',
    'no-way': 'Det finns ingen gata nära',
    'no-cars': 'Där kör inga bilar',
    'too-short': 'Ändarna är för nära varandra',
    'too-long': 'Det är för långt mellan ändarna',
    'end-in-water': 'Båda ändarna ska vara på land',
  },
  refused: 'Det räknades inte',
  ends: ['Början', 'Slutet'],
  regions: [
    ...['I nordväst', 'I norr', 'I nordost'],
    ...['I väster', 'I mitten', 'I öster'],
    ...['I sydväst', 'I söder', 'I sydost'],
  ],
  replaces: (count) => `Ersätter ${count} hus`,
  replacesNone: 'Inget hus behöver rivas',
  raises: (metres) => `Huset blir ${metres} m högt`,
  long: (metres) => `${metres} m lång`,
  longest: (metres) => `Högst ${metres} m lång`,
  need: { green: 'Långt till en park', walk: 'Långt till en hållplats' },
  needBefore: (need) => `${need} innan vi byggde`,
  built: 'Publiken byggde',
  nothingBuilt: 'Inget byggdes',
  count: (count) => `${count} förslag`,
  own: 'Ditt',
  ownBuilt: 'Ditt förslag byggdes!',
  ownNotBuilt: 'Ditt förslag byggdes inte',
  others: (count) => (count === 1 ? 'En till valde som du.' : `${count} andra valde som du.`),
  figures: 'Vad det betyder för staden',
  together: 'Publikens val',
  alone: 'Bara ditt förslag',
}

const WORDS: Record<Language, PlanWords> = { en, sv }

export function usePlanWords(): PlanWords {
  return WORDS[useContext(LanguageContext)]
}

export function isSitingRefusal(reason: string | undefined): reason is SitingRefusal {
  return reason !== undefined && Object.hasOwn(en.refusals, reason)
}
