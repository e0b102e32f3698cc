// How each impact's maps are coloured, and their legends. Every ramp changes steadily in lightness,
// and changes are blue against orange, so all of them read with any colour vision.
import { Ramp } from '@/lib/city/raster/ramp'
import type { CityManifest } from '@/lib/protocol/city'
import type { ImpactName, ImpactRaster } from '@/lib/protocol/impacts'
import type { Legend } from '@/lib/protocol/legend'

type Wording = Record<'en' | 'sv', string>

export interface MapScale {
  title: Wording
  /** The value of each of the ramp's colours, rising. */
  marks: number[]
  ramp: Ramp
}

export interface ImpactStyle extends MapScale {
  unit: Wording | string
  note: Wording
  /** Its map fades in between these values. */
  fadesIn?: [from: number, to: number]
  /** The value that its figure counts by, which is drawn as a line. */
  line?: number
  /** It is drawn around buildings, and not over them. */
  isOutdoors?: boolean
  change: {
    title: Wording
    /** The change that has the full colour, and the one that has the brightest. */
    steps: [clear: number, large: number]
    /** Whether a rise is blue. */
    isMoreBetter?: boolean
  }
}

export const IMPACT_STYLES: Record<ImpactName, ImpactStyle> = {
  homes: {
    title: { en: 'Residents in each building', sv: 'Boende i varje hus' },
    marks: [1, 10, 30, 100, 300],
    ramp: new Ramp(['#3a2f7d', '#6d3fa6', '#c04f9c', '#f58a68', '#ffe29a']),
    unit: '',
    note: {
      en: 'An estimate, shared out by floor area.',
      sv: 'En uppskattning, fördelad efter golvyta.',
    },
    change: {
      title: { en: 'Change in residents', sv: 'Ändring i antal boende' },
      steps: [10, 200],
      isMoreBetter: true,
    },
  },
  sun: {
    title: { en: 'Hours of sun on 21 March', sv: 'Soltimmar den 21 mars' },
    marks: [0, 2, 5, 9, 12],
    ramp: new Ramp(['#131a4d', '#3f3487', '#8a4480', '#c4663c', '#e3a541']),
    unit: { en: 'h', sv: 'tim' },
    note: {
      en: 'An estimate from buildings and hills, with no clouds or trees.',
      sv: 'En uppskattning utifrån hus och höjder, utan moln och träd.',
    },
    isOutdoors: true,
    change: {
      title: { en: 'Change in hours of sun', sv: 'Ändring i soltimmar' },
      steps: [1, 4],
      isMoreBetter: true,
    },
  },
  walk: {
    title: { en: 'Walk to the nearest stop', sv: 'Gångtid till närmaste hållplats' },
    marks: [0, 2, 5, 10, 15],
    ramp: new Ramp(['#a8f0e0', '#2fb1c2', '#23649f', '#3d2f7c', '#2e1239']),
    unit: 'min',
    note: {
      en: 'An estimate at 80 m a minute. The line is at 5 minutes.',
      sv: 'En uppskattning med 80 m i minuten. Linjen går vid 5 minuter.',
    },
    line: 5,
    change: {
      title: { en: 'Change in the walk to a stop', sv: 'Ändring i gångtid' },
      steps: [1, 5],
    },
  },
  green: {
    title: { en: 'Distance to a green space', sv: 'Avstånd till grönområde' },
    marks: [0, 100, 300, 500, 800],
    // What lacks green stands out, and a new park is seen in its own colours.
    ramp: new Ramp(['#12331f', '#1d4a45', '#6d3fa6', '#e0568c', '#ffb47a']),
    fadesIn: [40, 280],
    unit: 'm',
    note: {
      en: 'An estimate in a straight line, to half a hectare or more. The line is at 300 m.',
      sv: 'En uppskattning fågelvägen, till minst ett halvt hektar. Linjen går vid 300 m.',
    },
    line: 300,
    change: {
      title: { en: 'Change in distance to green', sv: 'Ändring i avstånd till grönska' },
      steps: [50, 300],
    },
  },
  noise: {
    title: { en: 'Road noise by day', sv: 'Vägbuller på dagen' },
    marks: [40, 50, 55, 70, 85],
    ramp: new Ramp(['#1d1b5c', '#45217f', '#8f2587', '#e85a38', '#ffe08a']),
    unit: 'dB',
    note: {
      en: 'An estimate from assumed traffic, not a measurement.',
      sv: 'En uppskattning utifrån antagen trafik, inte en mätning.',
    },
    fadesIn: [30, 44],
    isOutdoors: true,
    change: { title: { en: 'Change in road noise', sv: 'Ändring i vägbuller' }, steps: [3, 10] },
  },
  flood: {
    title: { en: 'Depth of the flood', sv: 'Översvämningens djup' },
    marks: [0.1, 0.5, 1, 2, 4],
    ramp: new Ramp(['#2a62d8', '#2590ee', '#3cbcf2', '#7fe0f2', '#cdf6ee']),
    unit: 'm',
    note: {
      en: 'An estimate from the height of the ground, with no drains.',
      sv: 'En uppskattning utifrån markens höjd, utan dagvattenbrunnar.',
    },
    fadesIn: [0.01, 0.1],
    isOutdoors: true,
    change: {
      title: { en: 'Change in flood depth', sv: 'Ändring i vattendjup' },
      steps: [0.2, 1],
    },
  },
}

const CHANGE_NOTE = {
  en: 'An estimate of what the plan changes.',
  sv: 'En uppskattning av vad planen ändrar.',
}
const LACKS = {
  model: { en: 'This city must be imported again.', sv: 'Staden måste importeras igen.' },
  terrain: { en: "This city's data has no terrain.", sv: 'Stadens data saknar terräng.' },
}
const WORSE_TO_BETTER = ['#ffbe4d', '#e8661c', '#4a4658', '#2383ee', '#6fdcff']

export function scaleOf({ impact, isChange }: ImpactRaster): MapScale {
  const style = IMPACT_STYLES[impact]
  if (!isChange) return style
  const { title, steps, isMoreBetter } = style.change
  return {
    title,
    marks: [-steps[1], -steps[0], 0, ...steps],
    ramp: new Ramp(isMoreBetter ? WORSE_TO_BETTER : WORSE_TO_BETTER.toReversed()),
  }
}

export function legendOf(raster: ImpactRaster, { format, terrain }: CityManifest): Legend {
  const { title, marks, ramp } = scaleOf(raster)
  const lack = format === 1 ? LACKS.model : raster.impact === 'flood' && !terrain && LACKS.terrain
  if (lack) return { title, kind: 'swatches', stops: [], note: lack }

  const { unit, note } = IMPACT_STYLES[raster.impact]
  const label = (mark: number, at: number, language: keyof Wording): string => {
    const sign = mark < 0 ? '−' : raster.isChange && mark > 0 ? '+' : ''
    const number = sign + Math.abs(mark).toLocaleString(language)
    const named = typeof unit === 'string' ? unit : unit[language]
    return at === marks.length - 1 ? `${number} ${named}`.trim() : number
  }
  return {
    title,
    kind: 'ramp',
    stops: ramp.stops(
      marks.map((mark, at) => ({ en: label(mark, at, 'en'), sv: label(mark, at, 'sv') })),
    ),
    note: raster.isChange ? CHANGE_NOTE : note,
  }
}
