import { unknownFields } from '@/lib/authoring/check-show'
import { tidy } from '@/lib/authoring/tidy'
import { isSameJson } from '@/lib/authoring/values'
import type { JsonObject } from '@/lib/protocol/json'
import { printJson, reprint } from './reprint'
import { SCHEMA_FILE } from './show-names'
import { commentsIn, parseText } from './syntax'

export interface WrittenShow {
  text: string
  /** The old file holds something that this text does not, and that no editor showed. */
  losesWriting: boolean
}

/** The text to save for a show, changing as little as it can of the file that it replaces. */
export function writeShow(content: JsonObject, oldText?: string): WrittenShow {
  const show = tidy({ $schema: `./${SCHEMA_FILE}`, ...content })
  const fresh = (): string => `${printJson(show)}\n`
  if (oldText === undefined) return { text: fresh(), losesWriting: false }

  const old = parseText(oldText.replace(/\r\n?/g, '\n'))
  if (!old.tree || old.mistakes.length > 0) return { text: fresh(), losesWriting: true }

  const edited = reprint(old.text, old.tree, tidy(old.content), show)
  const reread = parseText(edited)
  const isFaithful = reread.mistakes.length === 0 && isSameJson(tidy(reread.content), show)
  const text = isFaithful ? edited : fresh()
  return {
    text: oldText.includes('\r\n') ? text.replaceAll('\n', '\r\n') : text,
    losesWriting: !includesAll(handwritingIn(text, show), handwritingIn(old.text, old.content)),
  }
}

function handwritingIn(text: string, content: unknown): string[] {
  const comments = commentsIn(text).map(({ source }) => source)
  return [...comments, ...unknownFields(content).map(({ path }) => String(path.at(-1)))]
}

function includesAll(list: string[], wanted: string[]): boolean {
  const left = new Map<string, number>()
  for (const item of list) left.set(item, (left.get(item) ?? 0) + 1)
  return wanted.every((item) => {
    const count = left.get(item) ?? 0
    left.set(item, count - 1)
    return count > 0
  })
}
