// The figures in words that a twelve-year-old follows, for the dome, the phones and the dashboard.
import type { ImpactFigure, ImpactName, Impacts } from './impacts'
import type { ImpactEffect } from './plan-view'

const PITCH_HECTARES = 0.714
/** A model knows no single resident, so a larger change than this is told in tens. */
const EXACT_BELOW = 50

/** `#` stands for the number. The sentences are for a total, a rise and a fall. */
type Sentences = [title: string, total: string, more: string, less: string]

interface ImpactPhrases extends Record<ImpactName, Sentences> {
  estimate: string
  unchanged: string
  was: string
  pitches: string
}

const en: ImpactPhrases = {
  homes: [
    'Homes',
    '# people have a home here',
    '# more people now have a home here',
    '# fewer people now have a home here',
  ],
  sun: [
    'Sunlight',
    '# hectares of open ground get two hours of sun',
    '# more hectares of open ground now get sun',
    '# hectares less of open ground now get sun',
  ],
  walk: [
    'Near a stop',
    '# people live within five minutes of a stop',
    '# more people now live within five minutes of a stop',
    '# fewer people now live within five minutes of a stop',
  ],
  green: [
    'Near a park',
    '# people live within 300 metres of a park',
    '# more people now live within 300 metres of a park',
    '# fewer people now live within 300 metres of a park',
  ],
  noise: [
    'Traffic noise',
    '# people live with loud traffic outside',
    '# more people now live with loud traffic outside',
    '# fewer people now live with loud traffic outside',
  ],
  flood: [
    'Flooding',
    '# people have water at their door',
    '# more people now have water at their door',
    '# fewer people now have water at their door',
  ],
  estimate: 'Estimate',
  unchanged: 'no change',
  was: 'was #',
  pitches: ', about # football pitches',
}

const sv: ImpactPhrases = {
  homes: [
    'Bostäder',
    '# personer har ett hem här',
    '# fler har nu ett hem här',
    '# färre har nu ett hem här',
  ],
  sun: [
    'Solljus',
    '# hektar öppen mark får två timmars sol',
    '# hektar mer öppen mark får nu sol',
    '# hektar mindre öppen mark får nu sol',
  ],
  walk: [
    'Nära en hållplats',
    '# personer bor inom fem minuter från en hållplats',
    '# fler bor nu inom fem minuter från en hållplats',
    '# färre bor nu inom fem minuter från en hållplats',
  ],
  green: [
    'Nära en park',
    '# personer bor inom 300 meter från en park',
    '# fler bor nu inom 300 meter från en park',
    '# färre bor nu inom 300 meter från en park',
  ],
  noise: [
    'Trafikbuller',
    '# personer bor med högt trafikbuller',
    '# fler bor nu med högt trafikbuller',
    '# färre bor nu med högt trafikbuller',
  ],
  flood: [
    'Översvämning',
    '# personer har vatten vid dörren',
    '# fler har nu vatten vid dörren',
    '# färre har nu vatten vid dörren',
  ],
  estimate: 'Uppskattning',
  unchanged: 'ingen skillnad',
  was: 'var #',
  pitches: ', cirka # fotbollsplaner',
}

/** A figure as it is shown. Its numbers are rounded so that they add up. */
export interface ImpactWording extends ImpactFigure {
  name: ImpactName
  title: string
  /** What has changed, or if nothing has, how things stand. */
  sentence: string
  /** Such as "+2,300", or "no change". */
  change: string
  /** Such as "was 10,100". */
  was: string
  verdict: 'better' | 'worse' | 'same'
  /** Writes a number of this figure, also one on its way from `before` to `now`. */
  format(value: number): string
}

const isSwedish = (language: string): boolean => /^sv\b/i.test(language)

/** The word that marks a figure as an estimate. */
export const estimateIn = (language: string): string => (isSwedish(language) ? sv : en).estimate

/** In Swedish or, for any other language, in English. */
export function describeImpact(
  name: ImpactName,
  figure: ImpactFigure,
  language: string,
): ImpactWording {
  const [phrases, locale] = isSwedish(language) ? [sv, 'sv'] : [en, 'en']
  const [title, total, more, less] = phrases[name]
  const size = Math.abs(figure.now - figure.before)
  const isFine = (size >= 0.5 && size < EXACT_BELOW) || figure.now < EXACT_BELOW
  const step = name === 'sun' ? 0.1 : isFine ? 1 : 10
  const digits = step < 1 ? 1 : 0
  const round = (value: number): number => Math.round(value / step) * step
  const format = (value: number): string =>
    round(value).toLocaleString(locale, {
      minimumFractionDigits: digits,
      maximumFractionDigits: digits,
    })

  const before = round(figure.before)
  const rise = round(figure.now - figure.before)
  const amount = format(Math.abs(rise))
  const pitches = name === 'sun' ? Math.round(Math.abs(rise) / PITCH_HECTARES) : 0
  const sentence =
    rise === 0 ? total.replace('#', format(before)) : (rise > 0 ? more : less).replace('#', amount)
  const isHarm = name === 'noise' || name === 'flood'
  return {
    name,
    title,
    before,
    now: Math.max(0, before + rise),
    sentence: singular(sentence) + (pitches > 1 ? phrases.pitches.replace('#', `${pitches}`) : ''),
    change: rise === 0 ? phrases.unchanged : (rise > 0 ? '+' : '−') + amount,
    was: phrases.was.replace('#', format(before)),
    verdict: rise === 0 ? 'same' : rise > 0 !== isHarm ? 'better' : 'worse',
    format,
  }
}

function singular(sentence: string): string {
  if (!/^1 \D/.test(sentence)) return sentence
  return sentence
    .replace('people', 'person')
    .replace('personer', 'person')
    .replace(' have ', ' has ')
    .replace(' live ', ' lives ')
}

/** What any role's `ShowState` says of the figures. */
interface FigureSources {
  scene: { impacts?: ImpactName[] }
  impacts?: Impacts
  question: { impacts?: ImpactName[]; effect?: ImpactEffect } | null
}

/**
 * The figures that the question and the scene ask for. Beside a question they tell of its own effect,
 * and until it has one, only of how things stand.
 */
export function figuresOnShow(state: FigureSources, language: string): ImpactWording[] {
  const { scene, impacts, question } = state
  const names = new Set([...(question?.impacts ?? []), ...(scene.impacts ?? [])])
  return [...names].flatMap((name) => {
    const whole = impacts?.[name]
    const isAsked = whole && question?.impacts?.includes(name)
    const figure = question?.effect?.[name] ?? (isAsked ? { ...whole, before: whole.now } : whole)
    return figure ? describeImpact(name, figure, language) : []
  })
}
