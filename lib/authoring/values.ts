// Reads JSON that may be anything, for checks that must go on past the first mistake.
import { isJsonObject, type JsonObject } from '@/lib/protocol/json'

export type JsonPath = readonly (string | number)[]

export interface Located {
  value: JsonObject
  path: JsonPath
}

export function valueAt(root: unknown, path: JsonPath): unknown {
  return path.reduce<unknown>((value, key) => {
    if (Array.isArray(value)) return typeof key === 'number' ? value[key] : undefined
    return isJsonObject(value) && Object.hasOwn(value, key) ? value[key] : undefined
  }, root)
}

export function objectIn({ value, path }: Located, key: string): Located | undefined {
  const inner = value[key]
  return isJsonObject(inner) ? { value: inner, path: [...path, key] } : undefined
}

/** The objects in a list, passing over whatever else is there. */
export function objectsIn(parent: Located | undefined, key: string): Located[] {
  const list = parent?.value[key]
  if (!parent || !Array.isArray(list)) return []
  return list.flatMap((value: unknown, index) =>
    isJsonObject(value) ? [{ value, path: [...parent.path, key, index] }] : [],
  )
}

export function isInside(path: JsonPath, outer: JsonPath): boolean {
  return outer.every((key, depth) => path[depth] === key)
}

/** The order of an object's fields does not count. */
export function isSameJson(a: unknown, b: unknown): boolean {
  if (a === b) return true
  if (Array.isArray(a) && Array.isArray(b)) {
    return a.length === b.length && a.every((item, index) => isSameJson(item, b[index]))
  }
  if (!isJsonObject(a) || !isJsonObject(b)) return false
  return Object.keys({ ...a, ...b }).every((key) =>
    isSameJson(valueAt(a, [key]), valueAt(b, [key])),
  )
}

/** Such as `scenes[2].question.prompt`. */
export function fieldName(path: JsonPath): string {
  const steps = path.map((key) => (typeof key === 'number' ? `[${key}]` : `.${key}`))
  return steps.join('').replace(/^\./, '')
}
