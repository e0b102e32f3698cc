// What a cue or a presenter can ask of an Igloo room.
import * as z from 'zod'
import { formatUri, parseUri, type Query } from './igloo-uri'
import { errorMessage } from './problem'

/** What a cue's values can quote from the show, as `$winner`. */
export const SHOW_WORDS = ['code', 'scene', 'winner', 'post', 'steering'] as const
export type ShowWords = Record<(typeof SHOW_WORDS)[number], string>

const SHOW_WORD = new RegExp(`\\$(${SHOW_WORDS.join('|')})\\b`, 'g')
const PATH = /^\w+(\/\w+)*$/
/** It must fit in a datagram. */
const LONGEST_COMMAND = 4000

const IglooCommand = z
  .string()
  .max(LONGEST_COMMAND, { abort: true })
  .superRefine((command, context) => {
    const message = problemWith(command)
    if (message) context.addIssue({ code: 'custom', message })
  })

export const IglooRequest = z.discriminatedUnion('type', [
  z.object({ type: z.literal('IglooRequest'), command: IglooCommand }),
  z.object({ type: z.literal('IglooPanoramaRequest') }),
])
export type IglooRequest = z.infer<typeof IglooRequest>

export const IglooResponse = z.object({ type: z.literal('IglooResponse'), error: z.string() })
export type IglooResponse = z.infer<typeof IglooResponse>

export function isIglooType(type: unknown): boolean {
  return IglooRequest.options.some(({ shape }) => shape.type.value === type)
}

/** Returns `''` for a command that can be sent. */
export function problemWith(command: string): string {
  if (/\p{Cc}/u.test(command.trim())) return 'Write one command on one line'
  try {
    if (PATH.test(parseUri(command).path)) return ''
    return 'Expected an Igloo command such as session/load?name=Park'
  } catch (error) {
    return errorMessage(error)
  }
}

/** Words go in after the command has been taken apart, so a guest's text stays in its value. */
export function spelledOut(command: string, words: ShowWords): string {
  const { path, query } = parseUri(command)
  // Without straight quotes, no reading of the grammar finds a wrapping mark in it.
  const word = (_: string, name: keyof ShowWords): string => words[name].replaceAll('"', '”')
  const text = (value: string): string =>
    // Igloo reads only 0 as false.
    value.toLowerCase() === 'false' ? '0' : value.replace(SHOW_WORD, word)
  const filled = (pairs: Query): Query =>
    pairs.map(([key, value]) => [key, typeof value === 'string' ? text(value) : filled(value)])
  return formatUri({ path, query: filled(query) })
}
