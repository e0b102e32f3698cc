import { Option } from 'commander'
import * as z from 'zod'
import { USUAL_WIDTH_M } from '@/lib/city/read/district'
import { CityOptions, DEFAULT_OVERPASS } from '@/lib/city/source-options'
import { dataFlag, DataFlags, flag } from './flags'

const repeated = (value: string, earlier: string[] = []): string[] => [...earlier, value]

export const cityOptions = (): Option[] => [
  new Option('--title <text>', 'the name that people see (default: from the name)'),
  new Option('--credit <text>', "the data's credit on the dome (default: from the data)"),
  new Option('--bbox <west,south,east,north>', 'the district to show, in degrees').conflicts([
    'centre',
    'center',
    'width',
  ]),
  new Option('--centre <longitude,latitude>', "the district's middle, or where a model stands"),
  new Option('--center <longitude,latitude>').hideHelp(),
  new Option('--width <metres>', `the district's width (default: ${USUAL_WIDTH_M})`),
  new Option('--crs <system>', 'the coordinate system, such as EPSG:3006 (default: from the data)'),
  new Option(
    '--swap-axes',
    'read the coordinates the other way round, as when the latitude is first',
  ),
  new Option('--layer <name>', 'a layer to read, of a file with several (repeatable)').argParser(
    repeated,
  ),
  new Option('--height-field <name>', "the property that holds buildings' heights"),
  new Option('--height-unit <m|ft>', 'their unit'),
  new Option(
    '--ground-field <name>',
    "the property with the ground's level, if heights are above sea level",
  ),
  new Option('--up <y|z>', "a glTF model's upward axis (default: from its shape)"),
  new Option('--scale <metres>', "the length of a glTF model's unit (default: 1)"),
  new Option('--flat', 'leave the terrain out'),
  new Option('--exaggerate <times>', 'draw the hills this many times taller').conflicts('flat'),
  flag(
    '--terrain-url <template>',
    'where terrain tiles are downloaded from, with {z}, {x} and {y}',
  ),
  new Option(
    '--terrain-unit <m|ft>',
    "the unit of an elevation model's heights (default: from the file)",
  ),
  new Option('--photo <path>', 'an orthophoto for the ground (repeatable)').argParser(repeated),
  new Option('--population <path>', 'a population grid'),
  new Option('--population-field <name>', "the grid's field that holds the residents"),
  flag(
    '--overpass <url>',
    'where a district is downloaded from when there is no path',
    DEFAULT_OVERPASS,
  ),
  new Option('--json', 'print a summary as JSON'),
  dataFlag(),
]

export const CityFlags = DataFlags.extend({
  ...CityOptions.shape,
  center: CityOptions.shape.centre,
  overpass: z.url({
    protocol: /^https?$/,
    error: `expected an address such as ${DEFAULT_OVERPASS}`,
  }),
  json: z.boolean().default(false),
})
  .refine(({ width, centre, center }) => !width || centre || center, {
    path: ['width'],
    error: 'needs --centre',
  })
  .transform(({ center, centre = center, ...rest }) => ({ ...rest, centre }))
export type CityFlags = z.infer<typeof CityFlags>
