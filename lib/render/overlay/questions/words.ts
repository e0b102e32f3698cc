import type { Word } from '@/lib/protocol/question-view'
import type { CardSection } from '@/lib/render/overlay/card'
import { fontRevision, LEAST_SIZE, typeset, type TextBlock } from '@/lib/render/overlay/text'
import type { AnimatedValues } from '@/lib/twin/tween'
import type { QuestionDisplay } from './question-display'

export const words: QuestionDisplay<'words'> = {
  wording: (_, phrases) => ({ asking: phrases.writeOnPhone, revealed: phrases.yourWords }),

  results({ cloud: approved }) {
    if (!approved) return undefined
    return {
      lines: approved.map(({ text, count }) => `${text}: ${count}`),
      body({ width, values, nowMs }) {
        const cloud = clouds.get(values) ?? new WordCloud()
        clouds.set(values, cloud)
        return cloud.part(approved, { width, height: 170 }, values, nowMs)
      },
      keepsWidth: true,
    }
  },
}

/** Each asking's cloud, which lasts as long as that asking's moving values. */
const clouds = new WeakMap<AnimatedValues, WordCloud>()

const PALETTE = ['#ffc46b', '#5cc8ff', '#5fdba7', '#ff8fb1', '#b9a2ff', '#eef2fa']
const GAP = 12
/** For the commonest word. The cloud takes the first at which every word has room, else the last. */
const LARGEST_SIZES = [60, 52, 44, 36]
/** Words pack no tighter than this share of the area. */
const FILL = 0.6

/** The words of one question, which keep their places and colours as others arrive. */
class WordCloud {
  private readonly colors = new Map<string, string>()
  private blocks = new Map<string, TextBlock>()
  private placed: PlacedWord[] = []
  private laid = ''

  part(
    words: readonly Word[],
    area: CloudSize,
    values: AnimatedValues,
    nowMs: number,
  ): CardSection {
    const wanted = JSON.stringify([words, area, fontRevision()])
    if (wanted !== this.laid) this.lay(words, area)
    this.laid = wanted

    const { placed, blocks } = this
    const targets = placed.flatMap(({ text, x, y, height }): [string, number][] => [
      [`x ${text}`, x],
      [`y ${text}`, y],
      [`height ${text}`, height],
    ])
    const starts = Object.fromEntries(placed.map(({ text }) => [`height ${text}`, 0]))
    const now = values.towards(Object.fromEntries(targets), nowMs, starts)
    return {
      height: area.height,
      data: now,
      draw(ctx, left, top) {
        for (const { text, height } of placed) {
          const scale = (now[`height ${text}`] ?? height) / height
          ctx.save()
          ctx.translate(left + area.width / 2, top + area.height / 2)
          ctx.translate(now[`x ${text}`] ?? 0, now[`y ${text}`] ?? 0)
          ctx.scale(scale, scale)
          blocks.get(text)?.draw(ctx, 0, -height / 2, 'center')
          ctx.restore()
        }
      },
    }
  }

  private lay(words: readonly Word[], area: CloudSize): void {
    // With only a few answers in, no word has earned the largest size.
    const most = Math.max(3, ...words.map(({ count }) => count))
    const before = this.placed
    for (const largest of LARGEST_SIZES) {
      const blocks = words.map(({ text, count }): [string, TextBlock] => {
        const size = Math.round(LEAST_SIZE + (largest - LEAST_SIZE) * (count / most) ** 0.85)
        const style = { face: 'display', weight: 600, size, color: this.colorOf(text) } as const
        return [text, typeset(text, style, { width: area.width * 0.8 })]
      })
      this.blocks = new Map(blocks)
      const sized = blocks.map(([text, { width, height }]) => ({
        text,
        width: width + GAP,
        height,
      }))
      const covered = sized.reduce((sum, { width, height }) => sum + width * height, 0)
      if (covered > FILL * area.width * area.height && largest !== LARGEST_SIZES.at(-1)) continue
      this.placed = layCloud(sized, area, before)
      if (this.placed.length === words.length) return
    }
  }

  private colorOf(text: string): string | undefined {
    const color = this.colors.get(text) ?? PALETTE[this.colors.size % PALETTE.length]
    if (color) this.colors.set(text, color)
    return color
  }
}

interface CloudSize {
  width: number
  height: number
}

interface CloudWord extends CloudSize {
  text: string
}

/** `x` and `y` are its centre, from the middle of the cloud. */
interface PlacedWord extends CloudWord {
  x: number
  y: number
}

const STEP = 6

/**
 * Places words, given commonest first, with no overlaps. A word stays where it was while it fits
 * there. What there is no room for is left out, but never for the sake of keeping a smaller word.
 */
export function layCloud(
  words: readonly CloudWord[],
  area: CloudSize,
  before: readonly PlacedWord[] = [],
): PlacedWord[] {
  const placed: PlacedWord[] = []
  const fits = (word: PlacedWord): boolean =>
    isInside(word, area) && !placed.some((other) => overlap(word, other))
  const spots = new Map(before.map(({ text, x, y }) => [text, { x, y }]))

  const unplaced = words.filter((word) => {
    const spot = spots.get(word.text)
    if (!spot || !fits({ ...word, ...spot })) return true
    placed.push({ ...word, ...spot })
    return false
  })
  for (const word of unplaced) {
    const found = nearestFit({ ...word, x: 0, y: 0, ...spots.get(word.text) }, area, fits)
    if (found) placed.push(found)
    else if (before.length > 0 && placed.some(({ height }) => height < word.height)) {
      return layCloud(words, area)
    }
  }
  return placed
}

export function overlap(a: PlacedWord, b: PlacedWord): boolean {
  const across = Math.abs(a.x - b.x) * 2 < a.width + b.width
  return across && Math.abs(a.y - b.y) * 2 < a.height + b.height
}

export function isInside({ x, y, width, height }: PlacedWord, area: CloudSize): boolean {
  return Math.abs(x) * 2 + width <= area.width && Math.abs(y) * 2 + height <= area.height
}

/** Searches outwards in ellipses of the area's shape. */
function nearestFit(
  word: PlacedWord,
  area: CloudSize,
  fits: (word: PlacedWord) => boolean,
): PlacedWord | undefined {
  const stretch = area.width / area.height
  const tried = { ...word }
  for (let radius = 0; radius < area.height; radius += STEP) {
    const stops = Math.max(1, Math.round(radius / 2))
    for (let stop = 0; stop < stops; stop++) {
      // Each ring starts elsewhere, so that the cloud grows evenly.
      const angle = radius + (2 * Math.PI * stop) / stops
      tried.x = Math.round(word.x + radius * stretch * Math.cos(angle))
      tried.y = Math.round(word.y + radius * Math.sin(angle))
      if (fits(tried)) return tried
    }
  }
}
