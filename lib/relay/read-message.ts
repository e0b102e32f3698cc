import type { JsonObject } from '@/lib/protocol/json'
import { scanJson, type Member, type ShapeLimits } from './scan-json'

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
    private readonly members: readonly Member[],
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

export type Reading = Incoming | { error: string }

/** It yields between slices of a long message. */
export function* readMessage(text: string, limits: ShapeLimits): Generator<void, Reading> {
  const scan = yield* scanJson(text, limits, ROUTED)
  if ('error' in scan) return scan
  if (!text.trimStart().startsWith('{')) return { error: 'Message must be a JSON object' }
  return new Incoming(text, scan.values, scan.members)
}

/** For a text too short to need a rest. */
export function readAtOnce(text: string, limits: ShapeLimits): Reading {
  const reader = readMessage(text, limits)
  for (;;) {
    const step = reader.next()
    if (step.done) return step.value
  }
}
