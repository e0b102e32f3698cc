import type { ImpactWording } from '@/lib/protocol/impact-text'
import type { ImpactName } from '@/lib/protocol/impacts'
import { fillRounded, paintPanel, type Card, type FiguresShape } from '@/lib/render/overlay/card'
import { COLORS, typeset } from '@/lib/render/overlay/text'
import { easeInOut, easeOut, Tween } from '@/lib/twin/tween'

/** As long as it takes a building to rise. */
const COUNT_MS = 3200
const FOLLOW_MS = 700
const [PADDING, GAP, INDENT] = [20, 16, 20]
const VERDICT_COLORS = { better: '#8fe6a2', worse: COLORS.urgent, same: COLORS.chart }

export interface FiguresContent {
  figures: ImpactWording[]
  /** The word that marks them as estimates. */
  estimate: string
}

interface Counter {
  figure: ImpactWording
  shown: Tween<'value'>
}

/** The figures on show, each counting from what it was to what it is. */
export class FigureCounters {
  private counters = new Map<ImpactName, Counter>()
  private estimate = ''

  follow(content: FiguresContent | undefined, nowMs: number): void {
    this.estimate = content?.estimate ?? ''
    this.counters = new Map(
      content?.figures.map((figure) => [figure.name, this.counterFor(figure, nowMs)]),
    )
  }

  isMoving(nowMs: number): boolean {
    return [...this.counters.values()].some(({ shown }) => shown.isMoving(nowMs))
  }

  card(shape: FiguresShape, nowMs: number): Card | undefined {
    const counters = [...this.counters.values()]
    if (counters.length === 0) return undefined
    const numbers = counters.map(({ figure, shown }) => figure.format(shown.at(nowMs).value))
    return figuresCard(
      counters.map(({ figure }) => figure),
      numbers,
      this.estimate,
      shape,
    )
  }

  private counterFor(figure: ImpactWording, nowMs: number): Counter {
    const known = this.counters.get(figure.name)
    const shown = known?.shown ?? new Tween({ value: figure.before })
    if (known?.figure.now !== figure.now) {
      // A figure that is still counting is following a slider.
      const isQuick = shown.isMoving(nowMs) || figure.verdict === 'same'
      const isThere = shown.at(nowMs).value === figure.now
      const durationMs = isThere ? 0 : isQuick ? FOLLOW_MS : COUNT_MS
      shown.moveTo({ value: figure.now }, nowMs, durationMs, isQuick ? easeOut : easeInOut)
    }
    return { figure, shown }
  }
}

function figuresCard(
  figures: ImpactWording[],
  numbers: string[],
  estimate: string,
  { columns: mostColumns, columnWidth }: FiguresShape,
): Card {
  const rows = Math.ceil(figures.length / mostColumns)
  const columns = Math.ceil(figures.length / rows)
  // With few of them, each has the room to be said in fewer lines.
  const inner = Math.min(columns > 1 ? 1.1 : 1.5, mostColumns / columns) * columnWidth - INDENT
  const tiles = figures.map((figure, at) => {
    const color = VERDICT_COLORS[figure.verdict]
    const isSame = figure.verdict === 'same'
    const large = { face: 'display', weight: 700, size: 44, color } as const
    const number = typeset(numbers[at] ?? '', large, { width: inner })
    // The widest that the number gets, so that what follows it stands still while it counts.
    const widest = figure.format(Math.max(figure.before, figure.now)).replace(/\d/g, '0')
    const wasLeft = typeset(widest, large, { width: inner }).width + 12
    const wasRoom = { width: Math.max(1, inner - wasLeft), smallest: 16 }
    const was = typeset(isSame ? '' : figure.was, { size: 21, color: COLORS.muted }, wasRoom)
    const said = isSame ? figure.sentence.replace(figure.format(figure.now), '') : figure.sentence
    const sentence = typeset(
      said,
      { size: 24, weight: 550 },
      { width: inner, lines: 3, smallest: 19 },
    )
    return { color, number, was, wasLeft, sentence, height: number.height + sentence.height }
  })

  const mark = typeset(estimate, { size: 17, color: COLORS.muted }, { width: columnWidth })
  const rowHeights = Array.from({ length: rows }, (_, row) =>
    Math.max(...tiles.slice(row * columns, (row + 1) * columns).map(({ height }) => height)),
  )
  const topOf = (row: number): number =>
    rowHeights.slice(0, row).reduce((top, height) => top + height + GAP, PADDING - 6)
  const width = 2 * PADDING + columns * (INDENT + inner + GAP) - GAP
  const height = topOf(rows) + mark.height - 4

  return {
    id: `figures ${figures.map(({ name }) => name).join()}`,
    slot: 'figures',
    data: [figures, numbers, estimate],
    width,
    height,
    paint(ctx) {
      paintPanel(ctx, [0, 0, width, height])
      for (const [at, { color, number, was, wasLeft, sentence, ...tile }] of tiles.entries()) {
        const left = PADDING + (at % columns) * (INDENT + inner + GAP)
        const top = topOf(Math.floor(at / columns))
        fillRounded(ctx, [left, top + 10, 6, tile.height - 10], 3, color)
        number.draw(ctx, left + INDENT, top)
        was.draw(ctx, left + INDENT + wasLeft, top + number.height - was.height - 5)
        sentence.draw(ctx, left + INDENT, top + number.height)
      }
      mark.draw(ctx, width - PADDING, height - mark.height - 9, 'right')
    },
  }
}
