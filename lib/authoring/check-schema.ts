import { core, type ZodError } from 'zod'
import type { JsonObject } from '@/lib/protocol/json'
import { Scene, Show } from '@/lib/protocol/show-file'
import { didYouMean, fatal, MOST_MISTAKES, quoted, type Mistake } from './mistake'
import { valueAt, type JsonPath } from './values'

/** What the schema says of a value, in plain words. */
export interface SchemaFindings {
  wrongValues: Mistake[]
  /** Rules between fields, which other checks usually report more exactly. */
  brokenRules: Mistake[]
}

const ANY_SCENE = { id: 'any', title: '' }

export function findingsOf(
  error: ZodError | undefined,
  value: unknown,
  at: JsonPath = [],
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

const TYPE_NAMES: Record<string, string> = {
  string: 'a text in quotes',
  number: 'a number',
  int: 'a whole number',
  boolean: 'true or false',
  array: 'a list in [ ]',
  tuple: 'a list in [ ]',
  object: 'a set of fields in { }',
  record: 'one text a language, such as {"en": "Park"}',
}

/** Rewords what zod found in `value`, for somebody who has never heard of a schema. */
export function mistakesOf(issues: core.$ZodIssue[], value: unknown, at: JsonPath = []): Mistake[] {
  return issues.flatMap((issue) => {
    const path = issue.path.filter((key) => typeof key !== 'symbol')
    const given = valueAt(value, path)
    // Of a union's kinds, the one that got inside the value is the one that was meant.
    const meant = alternativesOf(issue).find((inner) => inner.some(({ path }) => path.length > 0))
    if (meant) return mistakesOf(meant, given, [...at, ...path])
    return [fatal([...at, ...path], sentenceFor(issue, given))]
  })
}

function alternativesOf(issue: core.$ZodIssue): core.$ZodIssue[][] {
  return issue.code === 'invalid_union' ? issue.errors : []
}

function sentenceFor(issue: core.$ZodIssue, given: unknown): string {
  const expected = expectationOf(issue)
  if (expected && given === undefined) return `This is missing. It must be ${expected}.`
  if (expected) {
    return `This must be ${expected}, not ${quoted(given)}.${didYouMean(given, choicesOf(issue))}`
  }
  switch (issue.code) {
    case 'too_small':
      if (issue.origin === 'number') {
        return `This must be ${issue.inclusive ? 'at least' : 'more than'} ${issue.minimum}.`
      }
      return Number(issue.minimum) === 1
        ? 'This cannot be empty.'
        : `This needs at least ${issue.minimum} ${unitOf(issue.origin)}.`
    case 'too_big':
      return issue.origin === 'string' || issue.origin === 'array'
        ? `This can have at most ${issue.maximum} ${unitOf(issue.origin)}.`
        : `This can be at most ${issue.maximum}.`
    case 'invalid_format':
      if (issue.path.at(-1) !== 'color') break
      return `This must be a colour such as "#00AA55", not ${quoted(given)}.`
    default:
  }
  return `${issue.message.charAt(0).toUpperCase()}${issue.message.slice(1)}.`
}

function expectationOf(issue: core.$ZodIssue): string | undefined {
  if (issue.code === 'invalid_type') return TYPE_NAMES[issue.expected] ?? issue.expected
  const choices = choicesOf(issue).map(quoted)
  if (choices.length > 0) return choices.length > 1 ? `one of ${choices.join(', ')}` : choices[0]
  const kinds = alternativesOf(issue).flatMap((inner) => inner.map(expectationOf))
  return kinds.length > 0 ? kinds.join(', or ') : undefined
}

function choicesOf(issue: core.$ZodIssue): readonly unknown[] {
  if (issue.code === 'invalid_value') return issue.values
  return issue.code === 'invalid_union' && 'options' in issue ? (issue.options ?? []) : []
}

const unitOf = (origin: string): string => (origin === 'string' ? 'characters' : 'entries')
