import { plainName } from '@/lib/city/wording'

type ThemeTags = Record<string, string>

/** A kind of thing that is not a building, with the tags for each shape that it can have. */
export interface Theme {
  name: string
  area?: ThemeTags
  line?: ThemeTags
  point?: ThemeTags
}

export const THEMES = {
  water: { name: 'water', area: { natural: 'water' }, line: { waterway: 'stream' } },
  trees: { name: 'trees', area: { natural: 'wood' }, point: { natural: 'tree' } },
  parks: { name: 'parks', area: { leisure: 'park' } },
  streets: { name: 'streets', area: { 'area:highway': 'yes' }, line: { highway: 'residential' } },
  railways: { name: 'railways', area: { landuse: 'railway' }, line: { railway: 'rail' } },
  stops: { name: 'transit stops', point: { highway: 'bus_stop' } },
  lamps: { name: 'street lamps', point: { highway: 'street_lamp' } },
  ground: { name: 'bare ground' },
} satisfies Record<string, Theme>

const BUILDING_WORDS =
  /building|bldg|house|roof|wall|bygg|bygn|gebae?ude|pand|batiment|edifici|rakennu|budyn/
const FOOTPRINT_OF_OTHER = /\b(streets|roads?|railways?|parks|parcels?|trees?|water)\b/
/** In English, Swedish, German and Dutch. */
const WORDS: [Theme, string][] = [
  [THEMES.water, 'water waterbody hydro lakes? rivers? canals? vatten sjoar wasser gewasser'],
  [THEMES.trees, 'trees? forests? woods trad skog baume wald bomen'],
  [THEMES.parks, 'parks? parker green grass vegetation plantcover gronytor grunflachen groen'],
  [THEMES.streets, 'roads? streets? asphalt gator vagar strassen wegen'],
  [THEMES.railways, 'rails? railways? jarnvag gleise spoor'],
  [THEMES.stops, 'stops hallplatser haltestellen haltes'],
  [THEMES.lamps, 'lamps streetlights belysning laternen'],
  [
    THEMES.ground,
    'terrain ground contours landuse parcels zoning boundary terrang fastigheter gelande flurstucke percelen',
  ],
]

export function namesBuildings(name: string): boolean {
  const plain = plainName(name)
  // Streets and parks have footprints too.
  return (
    BUILDING_WORDS.test(plain) || (plain.includes('footprint') && !FOOTPRINT_OF_OTHER.test(plain))
  )
}

/** What a file, a mesh or a material holds, if its name says so and it is not buildings. */
export function themeOf(name: string): Theme | undefined {
  const plain = plainName(name)
  if (namesBuildings(name)) return undefined
  return WORDS.find(([, words]) =>
    new RegExp(`\\b(${words.replaceAll(' ', '|')})\\b`).test(plain),
  )?.[0]
}
