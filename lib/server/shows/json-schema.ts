import * as z from 'zod'
import { defaultOf, LayerChange, ShowFile } from '@/lib/authoring/map-objects'
import { isJsonObject, type JsonObject } from '@/lib/protocol/json'
import { Crop, HexColor, Layer } from '@/lib/protocol/layer'
import { Legend } from '@/lib/protocol/legend'
import { Look } from '@/lib/protocol/look'
import { Change, ChangeDesign } from '@/lib/protocol/plan'
import { Option, Question } from '@/lib/protocol/question'
import { Scene } from '@/lib/protocol/show-file'
import { Text } from '@/lib/protocol/text'
import { Cue } from '@/lib/protocol/twin'
import { describeField } from './field-descriptions'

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
  const show = convert(ShowFile, { Scene, Question, Option, Legend, Text, Cue, Look, ChangeDesign })
  const { definitions: layerParts, ...layer } = convert(Layer, { Crop })
  const definitions = {
    ...(show.definitions as object),
    ...(layerParts as object),
    Layer: layer,
    LayerChange: layerChange(),
    Change: changeUpdate(),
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

/** A change with a known id need only name what it updates, so any kind's fields will do. */
function changeUpdate(): JsonSchema {
  const fields = Change.options.flatMap(({ shape }) => Object.entries<z.core.$ZodType>(shape))
  const change = z.object({
    ...Object.fromEntries(fields),
    kind: z.enum(Change.options.map(({ shape }) => shape.kind.value)),
    // Each kind has bounds of its own, and a building's are the widest.
    heightM: Change.options[0].shape.heightM,
    depthM: z.number().min(0).max(1000),
    strength: z.number().min(0).max(1),
    color: HexColor,
  })
  const optional = (node: JsonObject): JsonObject => without(node, 'required', 'default')
  return { ...(rewrite(convert(change, {}), optional) as JsonSchema), required: ['id'] }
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
  if (source instanceof z.core.$ZodTuple && source._zod.def.rest) {
    Object.assign(schema, { items: reference('Scene'), minItems: 1 })
    delete schema.additionalItems
  }
  if (source instanceof z.core.$ZodObject) {
    schema.additionalProperties = false
    if ('layers' in source._zod.def.shape) Object.assign(schema, LAYERS_OF_A_CUE)
    const changes = schema.properties?.changes
    if (typeof changes === 'object') changes.items = reference('Change')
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
