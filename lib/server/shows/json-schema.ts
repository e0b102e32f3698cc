import * as z from 'zod'
import { defaultOf, LayerChange, ShowFile } from '@/lib/authoring/map-objects'
import { isJsonObject, type JsonObject } from '@/lib/protocol/json'
import { Crop, Layer } from '@/lib/protocol/layer'
import { Legend } from '@/lib/protocol/legend'
import { Option, Question } from '@/lib/protocol/question'
import { Scene } from '@/lib/protocol/show-file'
import { Text } from '@/lib/protocol/text'
import { Cue } from '@/lib/protocol/twin'

type JsonSchema = z.core.JSONSchema.BaseSchema

const reference = (name: string): JsonSchema => ({ $ref: `#/definitions/${name}` })

/** A cue's `layers` are `unknown` to zod, so that a bad one fails alone. */
const LAYERS_OF_A_CUE = {
  if: { properties: { flush: { const: false } }, required: ['flush'] },
  then: { properties: { layers: { items: reference('LayerChange') } } },
  else: { properties: { layers: { items: reference('Layer') } } },
}

/** In draft 7, which every text editor understands. Unlike Kupol, it refuses unknown fields. */
export function showJsonSchema(): JsonObject {
  const show = convert(ShowFile, { Scene, Question, Option, Legend, Text, Cue })
  const { definitions: layerParts, ...layer } = convert(Layer, { Crop })
  const definitions = {
    ...(show.definitions as object),
    ...(layerParts as object),
    Layer: layer,
    LayerChange: layerChange(),
  }
  return {
    $schema: 'http://json-schema.org/draft-07/schema#',
    title: 'Kupol show',
    ...(rewrite({ ...show, definitions }, described) as JsonObject),
  }
}

function layerChange(): JsonSchema {
  const optional = (node: JsonObject): JsonObject => without(node, 'required', 'default')
  const change = rewrite(convert(LayerChange, {}), optional) as JsonSchema
  const crop = { type: ['object', 'null'] } as JsonObject
  return { ...change, properties: { ...change.properties, crop }, required: ['id'] }
}

function convert(schema: z.core.$ZodType, named: Record<string, z.core.$ZodType>): JsonObject {
  const metadata = z.registry<{ id: string }>()
  for (const [id, part] of Object.entries(named)) metadata.add(part, { id })
  const converted = z.toJSONSchema(schema, {
    target: 'draft-7',
    io: 'input',
    metadata,
    override: ({ zodSchema, jsonSchema }) => refine(zodSchema, jsonSchema),
  })
  return without(converted, '$schema')
}

function refine(source: z.core.$ZodType, schema: JsonSchema): void {
  // A pattern in JSON Schema has no flag for ignoring case.
  schema.pattern &&= schema.pattern.replace(/a-f(?!A-F)/g, 'a-fA-F')
  if (defaultOf(source) !== undefined) schema.default = defaultOf(source)
  if (source instanceof z.core.$ZodTuple) {
    Object.assign(schema, { items: reference('Scene'), minItems: 1 })
    delete schema.additionalItems
  }
  if (source instanceof z.core.$ZodObject) {
    schema.additionalProperties = false
    if ('flush' in source._zod.def.shape) Object.assign(schema, LAYERS_OF_A_CUE)
  }
}

function described(node: JsonObject): JsonObject {
  const { properties, type } = node
  if (type !== 'object' || !isJsonObject(properties)) return node
  const fields = Object.entries(properties as Record<string, JsonObject>).map(([key, field]) => {
    const description = describeField(key, properties)
    // Draft 7 ignores whatever stands beside a `$ref`.
    const own = field.$ref ? { ...without(field, '$ref'), allOf: [{ $ref: field.$ref }] } : field
    return [key, description ? { description, ...own } : own] as const
  })
  return { ...node, properties: Object.fromEntries(fields) }
}

function rewrite(node: unknown, change: (node: JsonObject) => JsonObject): unknown {
  if (Array.isArray(node)) return node.map((inner) => rewrite(inner, change))
  if (!isJsonObject(node)) return node
  const entries = Object.entries(node).map(([key, inner]) => [key, rewrite(inner, change)] as const)
  return change(Object.fromEntries(entries))
}

function without(node: JsonObject, ...keys: string[]): JsonObject {
  return Object.fromEntries(Object.entries(node).filter(([key]) => !keys.includes(key)))
}

/**
 * What a text editor shows for each field of a show file. `a+b` describes `a` in an object that
 * also has the field `b`, and goes before a plain `a`.
 */
const DESCRIPTIONS: Record<string, string> = {
  $schema: 'Where a text editor finds this schema.',
  format: 'The version of the file format.',
  'title+scenes': "The show's name in the dashboard.",
  languages: 'The languages that the show is written in, such as ["en", "sv"]. The first leads.',
  guide: 'Who the voice guide is in this show.',
  scenes: 'The running order.',

  name: "The guide's name, shown with its captions.",
  persona: 'Its manner, and the facts that it should know.',
  voice: 'One of the Realtime API\'s voices, such as "marin" or "cedar".',

  'id+lobby': 'A name that no other scene has. "next" refers to it.',
  title:
    'A heading. Any text is a string, or one string a language: {"en": "Park", "sv": "Parken"}.',
  text: 'Shown on the phones.',
  notes: 'Shown to the presenter alone.',
  legend: 'Explains the colours on the city. Without one, a city layer brings its own.',
  lobby: 'The dome shows the code, its QR code and who has joined.',
  'cues+lobby': 'Sent to the dome or an Igloo room, in order, when the scene starts.',
  question: 'What the audience is asked in this scene.',
  duration: 'In seconds. An exhibit moves on after it. For a presenter it is only a guide.',
  'next+lobby': 'The id of the scene that follows, if not the next in the list.',

  'kind+stops': 'A "ramp" blends between evenly spaced stops. "swatches" lists them apart.',
  stops: 'The colours and what they mean, from low to high.',
  note: 'A caveat to show with the legend, such as that the layer is an estimate.',
  label: 'What people read.',
  color: 'A colour such as "#00AA55".',

  'id+prompt': 'A name that no other question has. Answers are stored under it.',
  kind: 'How guests answer.',
  prompt: 'The question itself.',
  'seconds+prompt': 'The question closes by itself after this long.',
  hidden: 'Only the presenter sees the results until the reveal.',
  options: 'What guests pick from, or put in order.',
  'max+options': 'How many options a guest may pick.',
  fade: "While the vote is open, each option's layers show as strongly as its share of the votes.",
  correct: 'The id of the correct option.',
  explanation: 'Shown with the correct answer.',
  min: 'The low end of the slider.',
  max: 'The high end of the slider.',
  step: 'How far apart the values of the slider are.',
  unit: 'Written after the value, such as "m".',
  minLabel: 'Words for the low end.',
  maxLabel: 'Words for the high end.',
  drives: "What the room's median moves, live.",
  target: 'The sun takes the value as the hour. The others take its share of the slider.',
  layer: 'The id of a layer that is on the city in this scene.',
  field: "The part of the layer's crop that moves.",
  maxLength: 'The most characters in an answer.',
  'id+label': 'A name that no other option of this question has.',
  cues: 'Sent to the dome or an Igloo room, in order, if this option wins.',
  next: 'The id of the scene that follows if this option wins.',

  type: 'Decides which other fields there are.',
  flush: 'True replaces all layers. False adds these, or changes those with the same id.',
  layers: 'From the bottom up.',
  id: 'A name by which later cues change or remove it.',
  raster: 'A file in the datasets folder, or a city layer such as "parks".',
  base64: 'A picture, as base64.',
  opacity: 'From 0, unseen, to 1.',
  emission: 'How strongly it glows, whatever the light. 0 is not at all.',
  crop: 'Shows only a part of the layer.',
  slice: 'A rectangle of the map.',
  circle: 'A circle on the map.',
  min_u: 'The western edge, from 0 to 1.',
  max_u: 'The eastern edge, from 0 to 1.',
  min_v: 'The northern edge, from 0 to 1.',
  max_v: 'The southern edge, from 0 to 1.',
  geometry: 'Moves and sizes the layer on the map.',
  x: "The layer's centre, as u.",
  y: "The layer's centre, as v.",
  'scale+x': "The layer's size. 1 covers the map.",
  flow: 'Lets a pattern drift along the currents in the raster.',
  texture: 'The pattern that drifts: a file in the datasets folder, or "ripples".',
  scale: 'The size of the pattern, in metres.',
  speed: 'How fast it moves.',
  movie: 'How the film plays.',
  ndi: 'A live video source.',
  stream: "The stream's name.",
  machine: 'The computer that sends it.',
  u: 'Across the map from west to east, from 0 to 1.',
  v: 'Along the map from north to south, from 0 to 1.',
  radius: "As a share of the map's width.",
  density: 'How solid the marker is within its rim, from 0 to 1.',

  year: 'The year of the sunlight.',
  month: 'From 1 to 12.',
  day: 'The day of the month.',
  solar_time: 'The hour by the sun: 12 is noon, and 18.5 is half past six.',
  distance: 'Metres from the point looked at. It goes before "span".',
  span: 'The distance in map widths, which suits any city.',
  heading: 'The compass direction of the view: 0 looks north, 90 east.',
  pitch: 'Degrees below the horizon: 90 looks straight down.',
  orbit: 'Degrees a second around the point looked at.',
  seconds: "How long the camera's flight takes.",
  path: 'The raster or folder to read again. Empty means all.',
  active: 'Turns it on or off.',
  command:
    'In Igloo\'s own words, such as "session/load?name=Park". A value can hold $winner, $scene, $code, $post or $steering.',
}

function describeField(key: string, siblings: object): string | undefined {
  const specific = Object.keys(siblings).map((sibling) => DESCRIPTIONS[`${key}+${sibling}`])
  return specific.find(Boolean) ?? DESCRIPTIONS[key]
}
