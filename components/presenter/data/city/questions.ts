// The importer words its advice for the command line. Here each of its flags is a question instead.
import type { CitySettings } from '@/lib/protocol/city-import'

export type CitySetting = keyof CitySettings

interface SettingQuestion {
  label: string
  hint: string
  /** On the link under a note that it could mend. */
  invitation: string
  example?: string
  choices?: { value: string; text: string }[]
  isSwitch?: true
}

const UNITS = [
  { value: 'm', text: 'Metres' },
  { value: 'ft', text: 'Feet' },
]

export const SETTING_QUESTIONS: Record<CitySetting, SettingQuestion> = {
  centre: {
    label: 'Middle of the map',
    hint: 'Latitude, longitude. Copy them from any web map.',
    invitation: 'Choose the place',
    example: '59.33, 18.07',
  },
  width: {
    label: 'Width in kilometres',
    hint: '2 to 4 suits most shows.',
    invitation: 'Choose the place',
    example: '3',
  },
  crs: {
    label: 'Coordinate system',
    hint: 'Its EPSG code, such as 3006 for SWEREF 99 TM. Whoever made the file knows it.',
    invitation: 'Name the coordinate system',
  },
  credit: {
    label: 'Credit',
    hint: 'Whose data it is, for the dome and the phones.',
    invitation: 'Add a credit',
  },
  swapAxes: {
    label: 'Swap north and east',
    hint: 'If it lands in the wrong place.',
    invitation: 'Swap north and east',
    isSwitch: true,
  },
  flat: {
    label: 'Flat ground',
    hint: 'Leaves the hills out.',
    invitation: 'Leave the hills out',
    isSwitch: true,
  },
  layer: {
    label: 'Layers to read',
    hint: 'Of a file that has several, with commas between.',
    invitation: 'Choose layers',
  },
  heightField: {
    label: 'Column with the heights',
    hint: 'The one that says how tall each building is.',
    invitation: 'Choose the heights',
  },
  heightUnit: {
    label: 'Buildings are measured in',
    hint: '',
    invitation: 'Choose metres or feet',
    choices: UNITS,
  },
  groundField: {
    label: 'Column with the ground level',
    hint: 'If roofs are measured from the sea, else “none”.',
    invitation: 'Choose the ground level',
  },
  terrainUnit: {
    label: 'Hills are measured in',
    hint: '',
    invitation: 'Choose metres or feet',
    choices: UNITS,
  },
  exaggerate: {
    label: 'Stretch the hills',
    hint: 'Draws them this many times taller.',
    invitation: 'Change the stretch',
    example: '1',
  },
  up: {
    label: 'Up in the 3D model',
    hint: 'For a model that lies on its side.',
    invitation: 'Turn the model',
    choices: [
      { value: 'y', text: 'Y' },
      { value: 'z', text: 'Z' },
    ],
  },
  scale: {
    label: 'The 3D model’s unit, in metres',
    hint: '0.01 for centimetres, 0.3048 for feet.',
    invitation: 'Set the model’s unit',
    example: '1',
  },
  populationField: {
    label: 'Column with the residents',
    hint: 'In the population grid.',
    invitation: 'Choose the residents',
  },
}

export const ALL_SETTINGS = Object.keys(SETTING_QUESTIONS) as CitySetting[]

export interface PlainNote {
  text: string
  /** What its advice was about. */
  settings: CitySetting[]
  /** The values that its advice gave. */
  suggested: CitySettings
}

const FLAG = /(?<=^|[\s(])--[a-z][a-z-]*/g
const MARK_IT = 'In the list of files, you can say what it is.'

/** Takes the sentences with flags out of a message. `needs` is the option that a refusal names. */
export function inPlainWords(message: string, needs?: string): PlainNote {
  const flags = (message.match(FLAG) ?? []).map(optionOf)
  const settings = [needs ?? [], flags].flat().flatMap(settingsFor)
  const [cause = '', ...rest] = withoutCommands(message).split(/(?<=[.?!]) (?=\p{Lu})/u)
  const advice = rest.filter((sentence) => !sentence.match(FLAG))
  if (flags.includes('photo') || flags.includes('population')) advice.push(MARK_IT)
  // The first sentence has the cause, so there a flag goes by its label.
  const first = cause.replace(FLAG, (flag) => {
    const [setting] = settingsFor(optionOf(flag))
    return `“${setting ? SETTING_QUESTIONS[setting].label : flag.slice(2)}”`
  })
  return {
    text: [first, ...advice].join(' '),
    settings: [...new Set(settings)],
    suggested: suggestedIn(message),
  }
}

function suggestedIn(message: string): CitySettings {
  const given = (pattern: RegExp): string[] => pattern.exec(message)?.slice(1) ?? []
  const [longitude, latitude, widthM] = given(/--centre (-?[\d.]+),(-?[\d.]+) --width (\d+)/)
  const layer = given(/--layer "([^"]+)"/)
  const values = ['heightUnit', 'terrainUnit', 'groundField', 'up'].flatMap((setting) =>
    Array.from(message.matchAll(/(--[a-z-]+) (m|ft|none|y|z)\b/g))
      .filter(([, flag = '']) => optionOf(flag) === setting)
      .map(([, , value]) => [setting, value]),
  )
  return {
    ...(Object.fromEntries(values) as CitySettings),
    ...(layer.length > 0 && { layer }),
    ...(widthM && { centre: `${latitude}, ${longitude}`, width: String(Number(widthM) / 1000) }),
  }
}

function withoutCommands(message: string): string {
  return message
    .replace(/, or with: (ogr2ogr|gdal_translate) .*$/, '.')
    .replace(/ with: kupol dataset add.*$/, ' by dropping it on the Picture tab.')
}

function optionOf(flag: string): string {
  return flag.slice(2).replace(/-(.)/g, (_, letter: string) => letter.toUpperCase())
}

function settingsFor(option: string): CitySetting[] {
  if (['bbox', 'centre', 'width'].includes(option)) return ['centre', 'width']
  return ALL_SETTINGS.filter((setting) => setting === option)
}
