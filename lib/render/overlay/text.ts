// A canvas cannot use a stylesheet, so these fonts and colours follow app/globals.css and
// components/ui/world-fonts.css.
const EMOJI = '"Kupol Emoji"'
const SCRIPTS = 'Arabic Hebrew Devanagari Bengali Tamil Thai Ethiopic Armenian Georgian SC JP KR'
const NOTO = SCRIPTS.split(' ').map((script) => `"Noto Sans ${script} Variable"`)
const TEXT = ['"Inter Variable"', EMOJI, ...NOTO, 'system-ui', 'sans-serif'].join(', ')

export const FONTS = { text: TEXT, display: `"Outfit Variable", ${TEXT}`, emoji: EMOJI } as const

export const COLORS = {
  night: '#070b14',
  panel: '#070b14d2',
  hairline: '#ffffff24',
  track: '#ffffff17',
  /** No whiter than a QR code needs, because white lights up a whole dome. */
  paper: '#d5dbe8',
  ink: '#eef2fa',
  muted: '#aebad2',
  glow: '#ffc46b',
  chart: '#5cc8ff',
  urgent: '#ff8a8a',
} as const

/** No text is smaller: on a dome this is 1.8°, and 10 pixels of a 1024 master. */
export const LEAST_SIZE = 21

export const EYEBROW = { size: LEAST_SIZE, weight: 600, color: COLORS.glow } as const

/** A font that takes longer than this is painted in when it comes. */
const FONT_TIMEOUT_MS = 1500

let revision = 0
let loadingSinceMs: number | undefined

/**
 * Loads the two faces that every show uses. The browser fetches a part of another font once a text
 * that needs it is measured, but does not redraw a canvas for it: see `fontRevision`.
 */
export async function loadFonts(): Promise<void> {
  document.fonts.addEventListener('loadingdone', countArrival)
  const ours = [...document.fonts].filter(({ family }) => /Inter|Outfit/.test(family))
  await Promise.allSettled(ours.map((face) => face.load()))
}

/** Whatever was measured or painted under another revision may have used a stand-in font. */
export function fontRevision(): number {
  return revision
}

export function areFontsLoading(): boolean {
  return document.fonts.status === 'loading'
}

/** Whether new text should wait, so that it is not first seen as empty boxes. */
export function shouldAwaitFonts(nowMs: number): boolean {
  loadingSinceMs = areFontsLoading() ? (loadingSinceMs ?? nowMs) : undefined
  return loadingSinceMs !== undefined && nowMs < loadingSinceMs + FONT_TIMEOUT_MS
}

function countArrival(): void {
  revision++
}

export type Context2D = CanvasRenderingContext2D

export interface TextStyle {
  size: number
  weight?: number
  face?: keyof typeof FONTS
  color?: string
  /** Between letters, as a share of the size. */
  tracking?: number
  /** It has a dark edge, and so needs no panel. */
  isOutlined?: boolean
}

interface TextLimits {
  width: number
  lines?: number
  /** How small the text may get before it is shortened instead. By default, `LEAST_SIZE`. */
  smallest?: number
}

/** Text that has been fitted to its room, and is ready to draw. */
export interface TextBlock {
  width: number
  height: number
  /** `top` is the top of the first line, and `x` the side that `align` names. */
  draw(ctx: Context2D, x: number, top: number, align?: 'left' | 'center' | 'right'): void
}

/** How far the dark edge of outlined text reaches. */
export const OUTLINE = 3
const LINE_HEIGHT = 1.2
const BASELINE = 0.96
const REMEMBERED = 500

/** Moving bars are laid out on every frame, and breaking their text is most of that work. */
const fitted = new Map<string, TextBlock>()
let measuringContext: Context2D | undefined

export function createContext2D(): Context2D {
  const ctx = document.createElement('canvas').getContext('2d', { willReadFrequently: true })
  if (!ctx) throw new Error('The browser has no memory left for a canvas')
  return ctx
}

export function typeset(text: string, style: TextStyle, room: TextLimits): TextBlock {
  const key = JSON.stringify([text, style, room, fontRevision()])
  if (fitted.size > REMEMBERED) fitted.clear()
  const block =
    fitted.get(key) ?? fit(text, { ...style, size: Math.max(LEAST_SIZE, style.size) }, room)
  fitted.set(key, block)
  return block
}

function fit(text: string, style: TextStyle, room: TextLimits): TextBlock {
  const { width, lines: mostLines = 1 } = room
  const smallest = Math.max(LEAST_SIZE, room.smallest ?? 0)
  const ctx = (measuringContext ??= createContext2D())
  const measure = (line: string): number => ctx.measureText(line).width
  applyStyle(ctx, style)

  const wrapped = wrap(text, width, measure)
  if (wrapped.length > mostLines && style.size > smallest) {
    return fit(text, { ...style, size: Math.max(smallest, style.size * 0.92) }, room)
  }
  const rest = mostLines === 1 ? wrap(text, Infinity, measure) : wrapped.slice(mostLines - 1)
  const lines =
    wrapped.length > mostLines
      ? [...wrapped.slice(0, mostLines - 1), shorten(rest.join(' '), width, measure)]
      : wrapEvenly(text, width, measure)

  const widest = Math.max(0, ...lines.map(measure))
  const direction = isRightToLeft(text) ? 'rtl' : 'ltr'

  return {
    width: widest,
    height: lines.length * style.size * LINE_HEIGHT,
    draw(target, x, top, align = 'left') {
      applyStyle(target, style)
      // Right-to-left lines are flush right within their block.
      const isFlipped = direction === 'rtl' && align === 'left'
      const anchor = isFlipped ? x + widest : x
      target.direction = direction
      target.textAlign = isFlipped ? 'right' : align
      const baseline = (at: number): number => top + style.size * (at * LINE_HEIGHT + BASELINE)
      if (style.isOutlined) {
        const lineWidth = 2 * OUTLINE
        Object.assign(target, { strokeStyle: COLORS.panel, lineWidth, lineJoin: 'round' })
        for (const [at, line] of lines.entries()) target.strokeText(line, anchor, baseline(at))
      }
      for (const [at, line] of lines.entries()) target.fillText(line, anchor, baseline(at))
    },
  }
}

function applyStyle(ctx: Context2D, style: TextStyle): void {
  const { size, weight = 500, face = 'text', color = COLORS.ink, tracking = 0 } = style
  ctx.font = `${weight} ${size}px ${FONTS[face]}`
  ctx.letterSpacing = `${tracking * size}px`
  ctx.textRendering = 'geometricPrecision'
  ctx.fillStyle = color
}

type Measure = (text: string) => number

const SEGMENTERS = {
  grapheme: new Intl.Segmenter(undefined, { granularity: 'grapheme' }),
  word: new Intl.Segmenter(undefined, { granularity: 'word' }),
}

function segments(text: string, granularity: keyof typeof SEGMENTERS): string[] {
  const found = SEGMENTERS[granularity].segment(text)
  return Array.from(found, ({ segment }) => segment)
}

/** Cuts between whole characters, so that no emoji or accent is torn apart. */
export function shorten(text: string, width: number, measure: Measure): string {
  if (measure(text) <= width) return text
  let kept = ''
  for (const character of segments(text, 'grapheme')) {
    if (measure(`${kept}${character}…`) > width) break
    kept += character
  }
  return `${kept.trimEnd()}…`
}

/** Breaks between words, also in scripts that have no spaces, and inside a word only if it must. */
export function wrap(text: string, width: number, measure: Measure): string[] {
  const pieces = words(text.replace(/\s+/g, ' ').trim()).flatMap((word) =>
    measure(word.trimEnd()) > width ? segments(word, 'grapheme') : word,
  )
  const lines: string[] = []
  let line = ''
  for (const piece of pieces) {
    if (line !== '' && measure((line + piece).trimEnd()) > width) {
      lines.push(line.trimEnd())
      line = ''
    }
    line = (line + piece).trimStart()
  }
  return line === '' ? lines : [...lines, line.trimEnd()]
}

/** As few lines as `wrap` gives, without a lone word on the last of two or three. */
export function wrapEvenly(text: string, width: number, measure: Measure): string[] {
  const greedy = wrap(text, width, measure)
  if (greedy.length < 2 || greedy.length > 3) return greedy
  const narrower = [0.6, 0.7, 0.8, 0.9].map((share) => wrap(text, width * share, measure))
  const sameWords = (lines: string[]): boolean => lines.join(' ') === greedy.join(' ')
  return narrower.find((lines) => lines.length === greedy.length && sameWords(lines)) ?? greedy
}

/** Each with the punctuation and space that must stay with it. */
function words(text: string): string[] {
  const found: string[] = []
  for (const segment of segments(text, 'word')) {
    const last = found.at(-1) ?? ''
    const clings = last.endsWith(' ')
      ? false
      : /^[\s\p{P}]/u.test(segment) || /[\p{Ps}\p{Pi}]$/u.test(last)
    found.push(clings ? (found.pop() ?? '') + segment : segment)
  }
  return found
}

/** By its first letter, leaving out what is set apart in a bidirectional isolate. */
export function isRightToLeft(text: string): boolean {
  const [letter = ''] = /\p{L}/u.exec(text.replace(/\u2068.*?\u2069/gu, '')) ?? []
  return /[\p{sc=Arabic}\p{sc=Hebrew}\p{sc=Syriac}\p{sc=Thaana}\p{sc=Nko}]/u.test(letter)
}
