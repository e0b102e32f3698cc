import { times } from '@/lib/geometry/lists'
import { highest, sum } from '@/lib/geometry/numbers'
import type { ImpactWording } from '@/lib/protocol/impact-text'
import type { ImpactName } from '@/lib/protocol/impacts'
import {
  fillRounded,
  paintPanel,
  type Card,
  type CardSize,
  type FiguresShape,
} from '@/lib/render/overlay/card'
import {
  COLORS,
  LEAST_SIZE,
  typeset,
  type Context2D,
  type TextStyle,
} from '@/lib/render/overlay/text'
import { easeInOut, easeOut, Tween } from '@/lib/twin/tween'

/** As long as it takes a building to rise. */
const COUNT_MS = 3200
const FOLLOW_MS = 700
const [SIDE, EDGE, GAP, INDENT] = [14, 8, 16, 14]
const VERDICT_COLORS = { better: '#8fe6a2', worse: COLORS.urgent, same: COLORS.chart }

interface FigureWords {
  /** The word that marks them as estimates. */
  estimate: string
  people: string
  hectares: string
}

export interface FiguresContent extends FigureWords {
  figures: ImpactWording[]
}

interface Counter {
  figure: ImpactWording
  shown: Tween<'value'>
}

/** The figures on show, each counting from what it was to what it is. */
export class FigureCounters {
  private counters = new Map<ImpactName, Counter>()
  private words?: FigureWords

  follow(content: FiguresContent | undefined, nowMs: number): void {
    this.words = content
    this.counters = new Map(
      content?.figures.map((figure) => [figure.name, this.counterFor(figure, nowMs)]),
    )
  }

  isMoving(nowMs: number): boolean {
    return [...this.counters.values()].some(({ shown }) => shown.isMoving(nowMs))
  }

  card(shape: FiguresShape, nowMs: number): Card | undefined {
    const { words } = this
    if (!words || this.counters.size === 0) return undefined
    const counted = [...this.counters.values()].map(({ figure, shown }) => ({
      ...figure,
      shown: shown.at(nowMs).value,
    }))
    const text = counted.map(({ sentence }) => sentence).join(' ')
    const [full, brief] = [fullTile, briefTile].map((tileOf) =>
      figuresCard(counted, words.estimate, shape, (figure) =>
        tileOf(figure, shape.columnWidth, words),
      ),
    ) as [Card, Card]
    return { ...full, shrinks: { text, to: brief } }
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

interface CountedFigure extends ImpactWording {
  /** Where the count has come to. */
  shown: number
}

interface FigureTile extends CardSize {
  draw(ctx: Context2D, x: number, top: number): void
}

const SMALL = { size: LEAST_SIZE, color: COLORS.muted }

function numberStyle({ verdict }: ImpactWording, size: number): TextStyle {
  return { face: 'display', weight: 700, size, color: VERDICT_COLORS[verdict] }
}

/** The widest that a number gets, so that what follows it stands still while it counts. */
const widestOf = (number: string): string => number.replace(/\d/g, '0')

function fullTile(figure: CountedFigure, width: number): FigureTile {
  const isSame = figure.verdict === 'same'
  const style = numberStyle(figure, 32)
  const number = typeset(figure.format(figure.shown), style, { width })
  const widest = widestOf(figure.format(Math.max(figure.before, figure.now)))
  const wasLeft = typeset(widest, style, { width }).width + 10
  const was = typeset(isSame ? '' : figure.was, SMALL, { width: Math.max(1, width - wasLeft) })
  const said = isSame ? figure.sentence.replace(figure.format(figure.now), '') : figure.sentence
  const sentence = typeset(said, { size: LEAST_SIZE }, { width, lines: 4 })
  return {
    width: Math.max(sentence.width, wasLeft + was.width),
    height: number.height + sentence.height,
    draw(ctx, x, top) {
      number.draw(ctx, x, top)
      was.draw(ctx, x + wasLeft, top + number.height - was.height - 2.5)
      sentence.draw(ctx, x, top + number.height)
    },
  }
}

/** Its name, and how much it has changed. If it has not, how much it is. */
function briefTile(figure: CountedFigure, width: number, words: FigureWords): FigureTile {
  const { before, now, shown, verdict } = figure
  const written = (value: number): string =>
    verdict === 'same'
      ? figure.format(value)
      : (now > before ? '+' : '−') + figure.format(Math.abs(value - before))
  const style = numberStyle(figure, 26)
  const title = typeset(figure.title, { size: LEAST_SIZE }, { width })
  const number = typeset(written(shown), style, { width })
  const unitLeft = typeset(widestOf(written(now)), style, { width }).width + 5
  const unit = typeset(figure.name === 'sun' ? words.hectares : words.people, SMALL, { width })
  return {
    width: Math.max(title.width, unitLeft + unit.width),
    height: title.height + number.height - 2,
    draw(ctx, x, top) {
      title.draw(ctx, x, top)
      number.draw(ctx, x, top + title.height - 2)
      unit.draw(ctx, x + unitLeft, top + title.height + 3)
    },
  }
}

function figuresCard(
  figures: CountedFigure[],
  estimate: string,
  { columns: mostColumns, columnWidth }: FiguresShape,
  tileOf: (figure: CountedFigure) => FigureTile,
): Card {
  const columns = Math.ceil(figures.length / Math.ceil(figures.length / mostColumns))
  const tiles = figures.map((figure, at) => ({
    ...tileOf(figure),
    color: VERDICT_COLORS[figure.verdict],
    column: at % columns,
    row: Math.floor(at / columns),
  }))
  const widths = times(columns, (at) =>
    highest(tiles.filter(({ column }) => column === at).map(({ width }) => width)),
  )
  const heights = times(Math.ceil(tiles.length / columns), (at) =>
    highest(tiles.filter(({ row }) => row === at).map(({ height }) => height)),
  )
  const leftOf = (column: number): number =>
    SIDE + sum(widths.slice(0, column)) + column * (INDENT + GAP)
  const topOf = (row: number): number => EDGE + sum(heights.slice(0, row)) + row * EDGE
  const width = leftOf(columns) - GAP + SIDE
  const panelHeight = topOf(heights.length)
  // Outside the panel, where it hides less.
  const mark = typeset(estimate, { ...SMALL, isOutlined: true }, { width: columnWidth })

  return {
    id: `figures ${figures.map(({ name }) => name).join()}`,
    slot: 'figures',
    data: [figures, estimate, width],
    width,
    height: panelHeight + mark.height + 2,
    paint(ctx) {
      paintPanel(ctx, [0, 0, width, panelHeight], 14)
      for (const tile of tiles) {
        const [left, top] = [leftOf(tile.column), topOf(tile.row)]
        fillRounded(ctx, [left, top + 5, 5, tile.height - 8], 2.5, tile.color)
        tile.draw(ctx, left + INDENT, top)
      }
      mark.draw(ctx, width - SIDE, panelHeight, 'right')
    },
  }
}
