import type { Word } from '@/lib/protocol/question-view'
import type { Part } from './card'
import { layCloud, type PlacedWord, type Size } from './cloud-layout'
import { fontRevision } from './fonts'
import type { Glide } from './glide'
import { typeset, type TextBlock } from './typeset'

const PALETTE = ['#ffc46b', '#5cc8ff', '#5fdba7', '#ff8fb1', '#b9a2ff', '#eef2fa']
const [SMALLEST, GAP] = [21, 14]
/** For the commonest word. The cloud takes the first at which every word has room, else the last. */
const LARGEST_SIZES = [78, 68, 58, 48]
/** Words pack no tighter than this share of the area. */
const FILL = 0.6

/** The words of one question, which keep their places and colours as others arrive. */
export class WordCloud {
  private readonly colors = new Map<string, string>()
  private blocks = new Map<string, TextBlock>()
  private placed: PlacedWord[] = []
  private laid = ''

  part(words: readonly Word[], area: Size, glide: Glide, nowMs: number): Part {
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
    const now = glide.towards(Object.fromEntries(targets), nowMs, starts)
    return {
      height: area.height,
      data: now,
      draw(pen, left, top) {
        for (const { text, height } of placed) {
          const scale = (now[`height ${text}`] ?? height) / height
          pen.save()
          pen.translate(left + area.width / 2, top + area.height / 2)
          pen.translate(now[`x ${text}`] ?? 0, now[`y ${text}`] ?? 0)
          pen.scale(scale, scale)
          blocks.get(text)?.draw(pen, 0, -height / 2, 'center')
          pen.restore()
        }
      },
    }
  }

  private lay(words: readonly Word[], area: Size): void {
    // With only a few answers in, no word has earned the largest size.
    const most = Math.max(3, ...words.map(({ count }) => count))
    const before = this.placed
    for (const largest of LARGEST_SIZES) {
      const blocks = words.map(({ text, count }): [string, TextBlock] => {
        const size = Math.round(SMALLEST + (largest - SMALLEST) * (count / most) ** 0.85)
        const style = { face: 'display', weight: 600, size, color: this.colorOf(text) } as const
        return [text, typeset(text, style, { width: area.width * 0.8, smallest: SMALLEST })]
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
