import * as z from 'zod'
import { isJsonObject, type JsonObject } from '@/lib/protocol/json'
import { Fraction, HexColor, Layer } from '@/lib/protocol/layer'
import { Change } from '@/lib/protocol/plan'
import { Show } from '@/lib/protocol/show-file'
import type { JsonPath } from './values'

type AnySchema = z.core.$ZodType

/** A show as its file has it. */
export const ShowFile = z.object({ $schema: z.string().optional(), ...Show.shape })

/** An entry of a `LayerRequest` with `flush: false`, which may name only what it changes. */
export const LayerChange = z.object({
  ...Object.fromEntries(Layer.options.flatMap(({ shape }) => Object.entries<AnySchema>(shape))),
  type: z.enum(Layer.options.map(({ shape }) => shape.type.value)),
})

/** An entry of a `PlanRequest` or a `ProposalRequest`, which too may name only what it changes. */
export const ChangeEntry = z.object({
  ...Object.fromEntries(Change.options.flatMap(({ shape }) => Object.entries<AnySchema>(shape))),
  strength: Fraction,
  color: HexColor,
})

const CHANGE_ENTRIES = z.array(ChangeEntry)
const [LAYERS, LAYER_CHANGES] = [z.array(Layer), z.array(LayerChange)]

export interface ObjectContext {
  path: JsonPath
  /** The fields that the object may have. */
  shape: z.core.$ZodShape
  /** In an update of a layer or a change, a missing field means "as it was" rather than its default. */
  inUpdate: boolean
}

export type ObjectVisitor = (object: JsonObject, place: ObjectContext) => JsonObject

/** Rebuilds a value with each object that the schema knows passed through `visit`, inner first. */
export function mapObjects(schema: AnySchema, root: unknown, visit: ObjectVisitor): unknown {
  function map(outer: AnySchema, value: unknown, path: JsonPath, inUpdate: boolean): unknown {
    const inner = schemaFor(outer, value)
    const itemSchema = itemSchemaOf(inner)
    if (itemSchema && Array.isArray(value)) {
      return value.map((item, index) => map(itemSchema, item, [...path, index], inUpdate))
    }
    if (!(inner instanceof z.core.$ZodObject) || !isJsonObject(value)) return value

    const { shape } = inner._zod.def
    const fields = Object.entries(value).map(([key, field]): [string, unknown] => {
      const fieldSchema = Object.hasOwn(shape, key) ? shape[key] : undefined
      if (!fieldSchema) return [key, field]
      if (key === 'changes') return [key, map(CHANGE_ENTRIES, field, [...path, key], true)]
      if (key !== 'layers') return [key, map(fieldSchema, field, [...path, key], inUpdate)]
      const isChange = value.flush === false
      return [key, map(isChange ? LAYER_CHANGES : LAYERS, field, [...path, key], isChange)]
    })
    return visit(Object.fromEntries(fields), { path, shape, inUpdate })
  }
  return map(schema, root, [], false)
}

export function defaultOf(schema: AnySchema | undefined): unknown {
  const hasDefault = schema instanceof z.core.$ZodDefault || schema instanceof z.core.$ZodPrefault
  return hasDefault ? schema._zod.def.defaultValue : undefined
}

/** Looks through what wraps a schema, and picks the kind that the value says it is. */
function schemaFor(schema: AnySchema, value: unknown): AnySchema {
  const { def } = (schema as z.core.$ZodTypes)._zod
  if ('innerType' in def) return schemaFor(def.innerType, value)
  if (def.type === 'pipe') {
    return schemaFor(def.in instanceof z.core.$ZodTransform ? def.out : def.in, value)
  }
  if (!(schema instanceof z.core.$ZodDiscriminatedUnion) || !isJsonObject(value)) return schema
  const { discriminator, options } = schema._zod.def
  const kind = value[discriminator] as z.core.util.Primitive
  return options.find((option) => option._zod.propValues?.[discriminator]?.has(kind)) ?? schema
}

function itemSchemaOf(schema: AnySchema): AnySchema | undefined {
  if (schema instanceof z.core.$ZodArray) return schema._zod.def.element
  return schema instanceof z.core.$ZodTuple ? (schema._zod.def.rest ?? undefined) : undefined
}
