import * as z from 'zod'
import { LARGEST_NUMBER, quote } from '@/lib/projectors/source-file'
import { parseDecimal } from '@/lib/protocol/decimal'
import { FileError, type FilePlace } from '@/lib/protocol/file-error'

/** XML has only text, and people quote numbers in JSON too. */
export function numberFrom(least: number, most: number): z.ZodType<number> {
  const error = `a number from ${least} to ${most}`
  return z.preprocess(
    (value) => (typeof value === 'string' ? parseDecimal(value.trim()) : value),
    z.number({ error }).min(least, { error }).max(most, { error }),
  )
}

export const ANY_NUMBER = numberFrom(-LARGEST_NUMBER, LARGEST_NUMBER)
export const PIXELS = numberFrom(1, 65_536).transform(Math.round)
export const SWITCH = z.preprocess(
  (value) => String(value).trim(),
  z.stringbool({ error: 'true or false' }),
)
export const WORDS = z
  .union([z.string(), z.number()], { error: 'a text' })
  .transform((value) => String(value).trim())

/**
 * A field of JSON, or an element or attribute of XML, so that one reader serves both. Each item of
 * a list is a setting with the list's name. What nothing asks for can be listed afterwards.
 */
export class Setting {
  children: Setting[] = []
  /** The text of an XML element, and the line that it starts on. */
  content = { text: '', line: 0 }
  /** Spellings differ between SGCT's versions, mostly by case. */
  readonly key: string
  private isRead = false

  constructor(
    readonly name: string,
    readonly place: FilePlace,
    private readonly value?: string | number | boolean,
  ) {
    this.key = name.toLowerCase().replace(/[-_]/g, '')
  }

  refuse(problem: string): never {
    throw new FileError(this.place, problem)
  }

  has(...keys: string[]): boolean {
    return this.children.some(({ key }) => keys.includes(key))
  }

  /** The settings with any of these keys, each of which holds others. */
  groups(...keys: string[]): Setting[] {
    return this.children.filter(({ key }) => keys.includes(key)).map((child) => child.asGroup())
  }

  group(...keys: string[]): Setting | undefined {
    return this.field(...keys)?.asGroup()
  }

  needGroup(key: string): Setting {
    return this.group(key) ?? this.lacks(key)
  }

  field(...keys: string[]): Setting | undefined {
    const found = this.children.find(({ key }) => keys.includes(key))
    if (found) found.isRead = true
    return found
  }

  get<Value>(schema: z.ZodType<Value>, ...keys: string[]): Value | undefined {
    return this.field(...keys)?.as(schema)
  }

  need<Value>(schema: z.ZodType<Value>, key: string): Value {
    return this.get(schema, key) ?? this.lacks(key)
  }

  as<Value>(schema: z.ZodType<Value>): Value {
    const given = this.value ?? (this.children.length > 0 ? undefined : this.content.text)
    const parsed = schema.safeParse(given)
    if (parsed.success) return parsed.data
    const found = given === undefined ? '' : `, but is ${quote(String(given))}`
    this.refuse(`${quote(this.name)} must be ${parsed.error.issues[0]?.message}${found}`)
  }

  /** For a setting that is reported as a whole, so that its parts are not reported too. */
  skip(): void {
    this.isRead = true
    this.children = []
  }

  /** The outermost settings that nothing has asked for, each with the one that holds it. */
  unread(): { setting: Setting; parent: Setting }[] {
    return this.children.flatMap((setting) =>
      setting.isRead ? setting.unread() : [{ setting, parent: this }],
    )
  }

  private asGroup(): Setting {
    this.isRead = true
    if (this.value === undefined) return this
    this.refuse(`${quote(this.name)} must hold named fields, but is ${quote(String(this.value))}`)
  }

  private lacks(key: string): never {
    this.refuse(`${quote(this.name)} needs "${key}"`)
  }
}
