// What publishers say about a building, turned into OpenStreetMap's tags.
import { plainName } from '@/lib/city/wording'

export type Attributes = Record<string, unknown>

/** For each use: words, then codes of Germany's ALKIS, of the CityGML standard and of PLATEAU. */
const USES: [use: string, words: RegExp, alkis: RegExp, standard: RegExp, plateau?: RegExp][] = [
  ['garage', /garage|carport/, /^246[1-5]/, /^16[1-3]0$/],
  ['church', /church|kirche|kerk|kyrka|chapel/, /^304[13]/, /^22[12]0$/],
  ['school', /school|schule|skola|educat|onderwijs/, /^302/, /^20[789]0$/],
  ['hospital', /hospital|krankenhaus|sjukhus|health/, /^305/, /^23[01]0$/],
  ['hotel', /hotel|logies/, /^207/, /^$/, /^403$/],
  ['office', /office|buro|kantoor|kontor/, /^20[234]/, /^1120$/, /^401$/],
  ['retail', /retail|shop|winkel|handel/, /^205/, /^11[345]0$/, /^40[24]$/],
  ['industrial', /industr|factory|fabrik|warehouse/, /^2[12]/, /^1[23]\d0$/, /^4[34]1$/],
  ['apartments', /apartment|mehrfamilien|flerbostad/, /^$/, /^1010$/, /^41[24]$/],
  ['house', /^house$|detached|einfamilien|smahus/, /^$/, /^$/, /^41[135]$/],
  ['residential', /residen|dwelling|wohn|woon|bostad/, /^1/, /^10[0-9]0$/],
  ['commercial', /commerc|gewerbe/, /^20/, /^$/],
  ['public', /public|civic|government|rathaus/, /^3/, /^$/, /^42[12]$/],
]
/** ALKIS gives a building's function after the code for "building". */
const ALKIS_CODE = /^31001_(\d{4})$/

const USE_NAMES = ['building', 'function', 'usage', 'bldg usage', 'use', 'gebruiksdoel', 'class']
const LEVEL_NAMES = ['storeys above ground', 'bldg storeys above ground', 'b3 bouwlagen', 'levels']
const GROUND_NAMES = ['b3 h maaiveld', 'h maaiveld', 'ground height', 'ground level']
const ID_NAMES = ['gml id', 'gmlid', 'identificatie', 'building id', 'egid', 'uuid', 'id']
/** PLATEAU writes 9999 for a number of storeys that is not known. */
const MOST_LEVELS = 200

export function buildingTags(attributes: Attributes): Record<string, string> {
  const named = byPlainName(attributes)
  const use = valuesOf(named, USE_NAMES).map(useOf).find(Boolean) ?? 'yes'
  const levels = valuesOf(named, LEVEL_NAMES).find((text) => +text > 0 && +text < MOST_LEVELS)
  // Some publishers put an id there.
  const name = valuesOf(named, ['name', 'gml name']).find((text) => !/_|\d{6}/.test(text))
  return { building: use, ...(levels && { 'building:levels': levels }), ...(name && { name }) }
}

/** The height of the ground at a building, from the attribute `field` or one of a known name. */
export function groundLevelIn(attributes: Attributes, field?: string): number | undefined {
  const names = field === undefined ? GROUND_NAMES : [plainName(field)]
  return valuesOf(byPlainName(attributes), names).map(Number).find(Number.isFinite)
}

export function idIn(attributes: Attributes): string | undefined {
  return valuesOf(byPlainName(attributes), ID_NAMES)[0]
}

function useOf(text: string): string | undefined {
  const [alkis, plain] = [ALKIS_CODE.exec(text)?.[1], plainName(text)]
  return USES.find(([, words, german, standard, plateau]) =>
    alkis ? german.test(alkis) : words.test(plain) || standard.test(text) || plateau?.test(text),
  )?.[0]
}

function byPlainName(attributes: Attributes): Map<string, unknown> {
  return new Map(Object.entries(attributes).map(([name, value]) => [plainName(name), value]))
}

function valuesOf(named: Map<string, unknown>, names: string[]): string[] {
  return names
    .flatMap((name) => named.get(name))
    .filter((value) => typeof value === 'string' || typeof value === 'number')
    .map((value) => String(value).trim())
    .filter((text) => text !== '')
}
