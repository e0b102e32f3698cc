// Captions with their times: read from WebVTT or SRT, or spread over a narration's length.
import { captionPages, PAGE_WIDTH, widthOf } from './caption-pages'
import { decodeText } from './decode-text'

export interface TimedCaption {
  fromMs: number
  toMs: number
  text: string
}

const HOUR_MS = 3_600_000
const TIME = String.raw`(?:(\d{1,3}):)?(\d{1,2}):(\d{1,2})(?:[.,:](\d{1,3}))?`
const TIMING = new RegExp(String.raw`^${TIME}\s*[-–—]{1,2}>\s*${TIME}(?:\s|$)`)
/** What was surely meant as one. */
const ATTEMPTED_TIMING = /^\d[\d:.,\s]{3,30}-->/
/** Only those that caption tools write, so that "a <b" and "<20 m>" stay as they are. */
const TAG =
  /<\/?(?:[biucv]|font|span|lang|ruby|rp)(?:[.\s][^<>]*)?>|<\d+:[\d:.]+>|<rt>[^<]*(?:<\/rt>)?|\{\\[^{}]*\}|\{\/?[biu]\}/gi
const ENTITIES = new Map(
  Object.entries({ amp: '&', lt: '<', gt: '>', quot: '"', apos: "'", nbsp: ' ', lrm: '', rlm: '' }),
)
const UNSPACED = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}、。]$/u

/** Reads WebVTT or SRT into pages, earliest first. Throws the cause if it cannot. */
export function parseCaptions(bytes: Uint8Array): TimedCaption[] {
  const lines = decodeText(bytes).split(/\r{0,2}\n|\r/)
  const isVtt = lines.find((line) => line.trim())?.includes('WEBVTT') ?? false
  const timings = lines.flatMap((line, at) => {
    const timing = readTiming(line.trim(), at + 1)
    return timing ? [{ ...timing, at }] : []
  })
  // Film editors start their timelines at 01:00:00, and write that into the captions.
  const firstMs = timings.reduce((least, { fromMs }) => Math.min(least, fromMs), Infinity)
  const originMs = Math.floor(firstMs / HOUR_MS) * HOUR_MS

  const captions = timings.flatMap(({ fromMs, toMs, at }, index) => {
    const next = timings[index + 1]
    const below = lines.slice(at + 1, next?.at)
    if (next && /^\s*\d+\s*$/.test(below.at(-1) ?? '')) below.pop()
    // After an empty line, WebVTT has notes and names. SRT has nothing but more text.
    const isEnd = (line: string, row: number): boolean => (row === 0 ? line : line.trim()) === ''
    const end = isVtt ? below.findIndex(isEnd) : -1
    const text = plainText(end < 0 ? below : below.slice(0, end))
    return toMs > fromMs ? timedPages(text, fromMs - originMs, toMs - originMs) : []
  })
  if (captions.length > 0) return captions.sort((a, b) => a.fromMs - b.fromMs)
  throw new Error(
    'It has no captions. Save it as WebVTT or SRT, with times such as 00:00:01.000 --> 00:00:04.000',
  )
}

function readTiming(line: string, number: number): Omit<TimedCaption, 'text'> | undefined {
  const parts = TIMING.exec(line)
  if (!parts && !ATTEMPTED_TIMING.test(line)) return undefined
  if (!parts) throw new Error(`Line ${number} needs two times, as in 00:00:01.000 --> 00:00:04.000`)
  const [fromMs, toMs] = [toMilliseconds(parts.slice(1, 5)), toMilliseconds(parts.slice(5))]
  if (toMs < fromMs) throw new Error(`The caption on line ${number} ends before it starts`)
  return { fromMs, toMs }
}

function toMilliseconds([hours = '0', minutes, seconds, fraction = '']: string[]): number {
  const whole = (Number(hours) * 60 + Number(minutes)) * 60 + Number(seconds)
  return whole * 1000 + Number(fraction.padEnd(3, '0'))
}

/** The dome breaks lines to fit its own sign, so only a change of speaker keeps its break. */
function plainText(lines: string[]): string {
  let text = ''
  for (const line of lines.flatMap((each) => each.split(/<br\s*\/?>|\\N/))) {
    const words = withoutEntities(line.replace(TAG, ''))
      .replace(/[\s\p{Cc}]+/gu, ' ')
      .trim()
    if (!words) continue
    const isSpeaker = /^\s*<v[.\s]/.test(line) || /^[-–—]/.test(words)
    if (text) text += isSpeaker ? '\n' : UNSPACED.test(text.slice(-2)) ? '' : ' '
    text += words
  }
  return text
}

function withoutEntities(text: string): string {
  return text.replace(/&(?:#(x[\da-f]{1,5}|\d{1,6})|([a-z]+));/gi, (whole, code, name: string) =>
    code ? String.fromCodePoint(Number(`0${code}`)) : (ENTITIES.get(name) ?? whole),
  )
}

/** A sentence ends in a breath, which takes about as long as this many letters. */
const PAUSE_LETTERS = 6

/** How long a text takes to say or to read, in Latin letters. */
export function spokenLength(text: string): number {
  return widthOf(text) + PAUSE_LETTERS
}

/** Cuts a text into pages, which share the time by their lengths. Short sentences share a page. */
export function timedPages(text: string, fromMs: number, toMs: number): TimedCaption[] {
  const joined: string[] = []
  for (const page of captionPages(text)) {
    const both = (joined.at(-1) ?? '') + page
    if (joined.length > 0 && widthOf(both) <= PAGE_WIDTH) joined.splice(-1, 1, both)
    else joined.push(page)
  }
  const pages = joined.map((page) => page.trim().replace(/\s*\n\s*/g, '\n')).filter(Boolean)
  const total = pages.reduce((sum, page) => sum + spokenLength(page), 0)
  let said = 0
  const time = (): number => Math.round(fromMs + ((toMs - fromMs) * said) / total)
  return pages.map((page) => {
    const startMs = time()
    said += spokenLength(page)
    return { fromMs: startMs, toMs: time(), text: page }
  })
}
