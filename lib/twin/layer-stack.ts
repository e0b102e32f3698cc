import { isJsonObject, withoutNulls, type JsonObject } from '@/lib/protocol/json'
import { Layer, MAX_LAYERS, type LayerType } from '@/lib/protocol/layer'
import { describeProblem } from '@/lib/protocol/problem'

/** All of a stack's `base64` must fit in one message, with which a host that rejoins gets it. */
const MOST_INLINE = 64 * 1024 * 1024

/** How many characters of pixels each type of layer carries in itself. */
const INLINE_LENGTHS: { [Type in LayerType]: (layer: Layer & { type: Type }) => number } = {
  base64: ({ base64 }) => base64.length,
  color: () => 0,
  flow: () => 0,
  image: () => 0,
  movie: () => 0,
  ndi: () => 0,
}

export function inlineLength<Type extends LayerType>(layer?: Layer & { type: Type }): number {
  return layer ? INLINE_LENGTHS[layer.type](layer) : 0
}

/** What became of one entry of a `LayerRequest` or a `PlanRequest`. `error` is empty if it was taken. */
export interface EntryOutcome {
  id: string
  error: string
}

interface StackChange {
  layers: readonly Layer[]
  outcomes: EntryOutcome[]
}

/**
 * Applies a request's entries to a stack, bottom first. What did not change keeps its identity,
 * the stack included, so that a renderer can skip the full lists that touch tables resend.
 */
export function changeStack(
  before: readonly Layer[],
  entries: readonly unknown[],
  flush: boolean,
): StackChange {
  const stack = new Map(flush ? [] : before.map((layer) => [layer.id, layer]))

  let inline = [...stack.values()].reduce((sum, layer) => sum + inlineLength(layer), 0)
  let failures = 0

  const outcomes = entries.map((entry): EntryOutcome => {
    if (!isJsonObject(entry)) return { id: '', error: 'A layer must be an object' }
    const id = typeof entry.id === 'string' ? entry.id : ''
    const existing = stack.get(id)
    if (existing && flush) return { id, error: `id: "${id}" is used twice` }
    if (!existing && stack.size >= MAX_LAYERS) {
      return { id, error: `A stack holds at most ${MAX_LAYERS} layers` }
    }

    // Saying what is wrong with a layer costs far more than taking a good one.
    if (failures >= MAX_LAYERS) return { id, error: `Passed over after ${MAX_LAYERS} bad layers` }
    const parsed = Layer.safeParse(existing ? patched(existing, entry) : withoutNulls(entry))
    if (!parsed.success) {
      failures++
      return { id, error: describeProblem(parsed.error) }
    }
    const growth = inlineLength(parsed.data) - inlineLength(existing)
    if (inline + growth > MOST_INLINE) {
      return { id, error: `A stack holds at most ${MOST_INLINE} characters of base64` }
    }
    inline += growth
    const unchanged = before.find((layer) => layer.id === id && isEqual(layer, parsed.data))
    stack.set(id, unchanged ?? parsed.data)
    return { id, error: '' }
  })

  const layers = [...stack.values()]
  const same = layers.length === before.length && layers.every((layer, at) => layer === before[at])
  return { layers: same ? before : layers, outcomes }
}

function patched(layer: Layer, patch: JsonObject): unknown {
  const base: JsonObject = { ...layer }
  if (patch.crop === null) delete base.crop
  return merged(base, withoutNulls(patch))
}

function merged(base: unknown, patch: unknown): unknown {
  if (!isJsonObject(base) || !isJsonObject(patch)) return patch
  const changes = Object.entries(patch).map(([key, value]) => [key, merged(base[key], value)])
  return { ...base, ...Object.fromEntries(changes) }
}

function isEqual(a: unknown, b: unknown): boolean {
  if (!isJsonObject(a) || !isJsonObject(b)) return a === b
  return Object.keys({ ...a, ...b }).every((key) => isEqual(a[key], b[key]))
}
