import { readFile } from 'node:fs/promises'
import { decodeText } from '@/lib/protocol/decode-text'
import { isJsonObject, withoutNulls, type JsonObject } from '@/lib/protocol/json'
import { Scenario } from '@/lib/protocol/plan'
import { describeProblem, UserError } from '@/lib/protocol/problem'
import { errorCode, isMissing } from '@/lib/protocol/system-error'
import { parseText } from '@/lib/server/shows/syntax'

const SHAPE = 'A plan looks like {"changes": [{"id": "a", "kind": "park", "u": 0.5, "v": 0.5}]}.'

export interface PlanFile {
  scenario: Scenario
  warnings: string[]
}

/** Takes `{"changes": […]}`, which a saved `PlanRequest` is too, or the list alone. */
export async function readPlanFile(path: string): Promise<PlanFile> {
  const json = await readJson(path)
  const plan = withoutNulls(Array.isArray(json) ? { changes: json } : json)
  if (!isJsonObject(plan) || !Array.isArray(plan.changes)) {
    throw new UserError(`${path} has no list of "changes". ${SHAPE}`)
  }
  const given = mergedById(plan.changes.map(withoutNulls))
  const parsed = Scenario.safeParse({ ...plan, changes: given })
  if (!parsed.success) throw new UserError(`${path}: ${describeProblem(parsed.error)}`)

  // A misspelt size would otherwise quietly be the default.
  const warnings = parsed.data.changes.flatMap((change, at) =>
    Object.keys(given[at] as JsonObject)
      .filter((field) => !(field in change))
      .map(
        (field) => `"${change.id}" is a ${change.kind}, which has no "${field}". It is left out.`,
      ),
  )
  return { scenario: parsed.data, warnings }
}

async function readJson(path: string): Promise<unknown> {
  const bytes = await readFile(path).catch((error: unknown) => {
    if (isMissing(error)) throw new UserError(`There is no file ${path}.`)
    throw errorCode(error) === 'EISDIR' ? new UserError(`${path} is a folder. ${SHAPE}`) : error
  })
  // Changes are often copied from a show, which may have comments and trailing commas.
  const { content, mistakes } = parseText(decodeText(bytes))
  const [mistake] = mistakes
  if (!mistake) return content
  throw new UserError(
    `${path}, line ${mistake.line}: ${mistake.message.replace(/\bshow\b/, 'plan')}`,
  )
}

/** A change with a known id updates the fields that it gives, as in a `PlanRequest`. */
function mergedById(changes: readonly unknown[]): unknown[] {
  const merged = new Map<unknown, unknown>()
  changes.forEach((change, at) => {
    const key = isJsonObject(change) && typeof change.id === 'string' ? change.id : at
    const known = merged.get(key)
    merged.set(key, isJsonObject(known) && isJsonObject(change) ? { ...known, ...change } : change)
  })
  return [...merged.values()]
}
