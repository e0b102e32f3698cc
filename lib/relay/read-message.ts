// Checks that a message is JSON of a bounded shape without building it, and can stop to rest.
import type { JsonObject } from '@/lib/protocol/json'

/** All that routing reads or writes in a message. */
const ROUTED = ['type', 'user', 'role']
/** A longer `type` or `user` names nothing, so it is kept only as a piece of text. */
const LONGEST_ROUTED = 256

/** A message that is known to be a JSON object. It is built only if somebody needs more than its head. */
export class Incoming {
  constructor(
    readonly text: string,
    /** How many numbers, strings, lists and so on it has, itself included. */
    readonly values: number,
    private readonly members: readonly JsonMember[],
  ) {}

  field(name: 'type' | 'user'): unknown {
    const member = this.members.findLast((each) => each.name === name)
    if (!member) return undefined
    const json = this.text.slice(member.start, member.end).trim()
    return json.length > LONGEST_ROUTED ? json.slice(1, LONGEST_ROUTED) : JSON.parse(json)
  }

  parse(): JsonObject {
    return JSON.parse(this.text) as JsonObject
  }

  /** The text with these fields added, in the place of any that the sender put there. */
  stamped(stamp: { user: string; role: string }): string {
    const { text } = this
    const missing = new Map(Object.entries(stamp))
    let [stamped, at] = ['', 0]
    for (const { name, start, end } of this.members) {
      if (name !== 'user' && name !== 'role') continue
      stamped += `${text.slice(at, start)}"${stamp[name]}"`
      at = end
      missing.delete(name)
    }
    const added = [...missing].map(([name, value]) => `,"${name}":"${value}"`).join('')
    return `${stamped}${text.slice(at, text.lastIndexOf('}'))}${added.slice(this.values > 1 ? 0 : 1)}}`
  }
}

export type MessageOrError = Incoming | { error: string }

/** It yields between slices of a long message. */
export function* readMessage(text: string, limits: ShapeLimits): Generator<void, MessageOrError> {
  const scan = yield* scanJson(text, limits, ROUTED)
  if ('error' in scan) return scan
  if (!text.trimStart().startsWith('{')) return { error: 'Message must be a JSON object' }
  return new Incoming(text, scan.values, scan.members)
}

/** For a text too short to need a rest. */
export function readAtOnce(text: string, limits: ShapeLimits): MessageOrError {
  const reader = readMessage(text, limits)
  for (;;) {
    const step = reader.next()
    if (step.done) return step.value
  }
}

interface ShapeLimits {
  nesting: number
  containers: number
  fields: number
  values: number
}

/** A field of the outermost object, by where its value is in the text. */
interface JsonMember {
  name: string
  start: number
  end: number
}

type Scan = { values: number; members: JsonMember[] } | { error: string }

/** About half a millisecond's worth of tokens, or of pieces of strings. */
const STEPS_A_SLICE = 4096
const CHARACTERS_A_STEP = 128
/** A name of four letters, each of them escaped. */
const LONGEST_WANTED_NAME = 26

const SPACE = /[ \t\n\r]*/y
const SCALAR = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?|true|false|null/y
// eslint-disable-next-line no-control-regex -- JSON forbids exactly these in a string.
const STRING_PIECE = /[^"\\\0-\x1f]{1,8192}|(?:\\["\\/bfnrt]|\\u[\da-fA-F]{4}){1,16}/y

const NOT_JSON = { error: 'Message is not valid JSON' }
const over = (limit: string): Scan => ({ error: `Message is over the ${limit}` })

/** Where the match that starts at `at` ends, or -1. */
function endOf(pattern: RegExp, text: string, at: number): number {
  pattern.lastIndex = at
  return pattern.test(text) ? pattern.lastIndex : -1
}

/** It yields after each slice of work. Of the outermost object's members, it lists the `wanted`. */
function* scanJson(
  text: string,
  limits: ShapeLimits,
  wanted: readonly string[],
): Generator<void, Scan> {
  const closers: string[] = []
  const members: JsonMember[] = []
  let member: JsonMember | undefined
  let expected: 'value' | 'name' | 'colon' | 'comma' = 'value'
  let [at, steps, values, containers, fields] = [0, 0, 0, 0, 0]
  let isJustOpened = false

  for (;;) {
    if (text.charCodeAt(at) <= 32) at = endOf(SPACE, text, at)
    if (expected === 'comma' && closers.length === 0) {
      return at === text.length ? { values, members } : NOT_JSON
    }
    const start = at
    const character = text[at++]
    const mayClose = isJustOpened || expected === 'comma'
    isJustOpened = false

    if (mayClose && character === closers[closers.length - 1]) {
      closers.pop()
      expected = 'comma'
    } else if (expected === 'comma') {
      if (character !== ',') return NOT_JSON
      expected = closers[closers.length - 1] === '}' ? 'name' : 'value'
    } else if (expected === 'colon') {
      if (character !== ':') return NOT_JSON
      if (member && closers.length === 1) member.start = at
      expected = 'value'
    } else {
      if (expected === 'name' && character !== '"') return NOT_JSON
      if (expected === 'name' && ++fields > limits.fields) {
        return over(`limit of ${limits.fields} fields`)
      }
      if (expected === 'value' && ++values > limits.values) {
        return over(`limit of ${limits.values} values`)
      }

      if (character === '{' || character === '[') {
        if (closers.push(character === '{' ? '}' : ']') > limits.nesting) {
          return over(`JSON nesting limit of ${limits.nesting}`)
        }
        if (++containers > limits.containers) {
          return over(`limit of ${limits.containers} objects and arrays`)
        }
        expected = character === '{' ? 'name' : 'value'
        isJustOpened = true
        continue
      }

      if (character === '"') {
        while (text[at] !== '"') {
          const end = endOf(STRING_PIECE, text, at)
          if (end < 0) return NOT_JSON
          steps += 1 + (end - at) / CHARACTERS_A_STEP
          at = end
          if (steps >= STEPS_A_SLICE) {
            steps = 0
            yield
          }
        }
        at++
      } else if ((at = endOf(SCALAR, text, start)) < 0) return NOT_JSON

      if (expected === 'name' && closers.length === 1) {
        const name = at - start <= LONGEST_WANTED_NAME ? nameIn(text, start, at) : ''
        member = wanted.includes(name) ? { name, start: at, end: at } : undefined
        if (member) members.push(member)
      }
      expected = expected === 'name' ? 'colon' : 'comma'
    }

    if (member && expected === 'comma' && closers.length === 1) member.end = at
    if (++steps >= STEPS_A_SLICE) {
      steps = 0
      yield
    }
  }
}

function nameIn(text: string, start: number, end: number): string {
  const name = text.slice(start + 1, end - 1)
  return name.includes('\\') ? String(JSON.parse(text.slice(start, end))) : name
}
