import type * as z from 'zod'
import type { JsonObject } from '@/lib/protocol/json'
import { Scene, Show } from '@/lib/protocol/show-file'
import { fatal, MOST_MISTAKES, type Mistake } from './mistake'
import { mistakesOf } from './plain-words'
import type { Path } from './values'

/** What the schema says of a value, in plain words. */
export interface SchemaFindings {
  wrongValues: Mistake[]
  /** Rules between fields, which other checks usually report more exactly. */
  brokenRules: Mistake[]
}

const ANY_SCENE = { id: 'any', title: '' }

export function findingsOf(
  error: z.ZodError | undefined,
  value: unknown,
  at: Path = [],
): SchemaFindings {
  const issues = error?.issues ?? []
  const worded = (isRule: boolean): Mistake[] =>
    mistakesOf(
      issues.filter(({ code }) => (code === 'custom') === isRule),
      value,
      at,
    )
  return { wrongValues: worded(false), brokenRules: worded(true) }
}

/**
 * Parses scene by scene, so that it can stop after `MOST_MISTAKES`. That leaves out the rules on
 * ids shared between scenes, so `show` counts only if `storyMistakes` finds nothing fatal either.
 */
export function parseShow(content: JsonObject): SchemaFindings & { show?: Show } {
  const listed: unknown[] | undefined = Array.isArray(content.scenes) ? content.scenes : undefined
  const head = Show.safeParse(listed ? { ...content, scenes: [ANY_SCENE] } : content)
  const { wrongValues, brokenRules } = findingsOf(head.error, content)
  if (listed?.length === 0) wrongValues.push(fatal(['scenes'], 'A show needs at least one scene.'))

  const scenes: Scene[] = []
  for (const [index, written] of (listed ?? []).entries()) {
    if (wrongValues.length + brokenRules.length >= MOST_MISTAKES) break
    const { data, error } = Scene.safeParse(written)
    const found = findingsOf(error, written, ['scenes', index])
    if (data) scenes.push(data)
    wrongValues.push(...found.wrongValues)
    brokenRules.push(...found.brokenRules)
  }
  const show = head.data && { ...head.data, scenes: scenes as Show['scenes'] }
  return { show, wrongValues, brokenRules }
}
