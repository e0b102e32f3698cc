// A scene's narration in the dome's language, and on the phones.
import type { Scene } from './show-file'
import type { Narration, NarrationView } from './sound'
import { isBlank, localize, type Text } from './text'
import { spokenLength } from './timed-captions'

/** A slow reader's pace, since captions alone must then carry the scene. */
const MS_A_LETTER = 75

type ChosenNarration = Omit<NarrationView, 'startsAt' | 'elapsedMs'>

/**
 * The voice and the captions each come in the dome's language, else in the first of the show's that
 * has them. So a language with a text and no recording gets another's voice, with subtitles.
 */
export function chooseNarration(
  narration: Narration | undefined,
  languages: { dome: string; show: readonly string[] },
  secondsOf: (name: string) => number | undefined,
): ChosenNarration | undefined {
  const [files, texts, timed] = [
    versionsOf(narration?.file, languages.show),
    versionsOf(narration?.text, languages.show),
    versionsOf(narration?.captions, languages.show),
  ]
  const wanted = [languages.dome, ...languages.show]
  const spokenIn = nearest([...files.keys()], wanted)
  const writtenIn = nearest([...timed.keys(), ...texts.keys()], wanted)
  const file = files.get(spokenIn) ?? null
  const captions = timed.get(writtenIn) ?? null
  const text = texts.get(writtenIn) ?? ''
  if (!file && !captions && !text) return undefined

  const [seconds] = [file, captions].flatMap((name) => (name ? (secondsOf(name) ?? []) : []))
  const readingMs = text ? spokenLength(text) * MS_A_LETTER : 0
  return { file, captions, text, lengthMs: seconds ? Math.round(seconds * 1000) : readingMs }
}

/** By language. A plain string is in the show's first. */
function versionsOf(text: Text = '', [first = 'en']: readonly string[]): Map<string, string> {
  const versions = Object.entries(typeof text === 'string' ? { [first]: text } : text)
  return new Map(versions.filter(([, version]) => !isBlank(version)))
}

const baseOf = (tag: string): string => tag.toLowerCase().replace(/-.*/, '')

function nearest(offered: string[], wanted: string[]): string {
  const matches = wanted.flatMap((tag) => [
    ...offered.filter((each) => each === tag),
    ...offered.filter((each) => baseOf(each) === baseOf(tag)),
  ])
  return matches[0] ?? offered[0] ?? ''
}

/** A scene's text with what its narration says below it, so that each guest reads along in their own language. */
export function textWithNarration({ text, narration }: Scene, languages: readonly string[]): Text {
  const said = narration?.text ?? ''
  if (isBlank(said)) return text
  const [own, spoken] = [versionsOf(text, languages), versionsOf(said, languages)]
  const both = [...new Set([...own.keys(), ...spoken.keys()])].map((tag) => {
    const parts = [own, spoken].map((versions) => localize(Object.fromEntries(versions), [tag]))
    return [tag, [...new Set(parts)].filter(Boolean).join('\n\n')] as const
  })
  return Object.fromEntries(both)
}
