// Options with their bars: as tiles if they are few and have pictures, and else as rows.
import { highest } from '@/lib/geometry/numbers'
import { fillRounded, type CardBox, type CardSection } from '@/lib/render/overlay/card'
import { paintPicture, type CardPicture } from '@/lib/render/overlay/pictures'
import {
  COLORS,
  LEAST_SIZE,
  typeset,
  type Context2D,
  type TextBlock,
} from '@/lib/render/overlay/text'
import type { NamedValues } from '@/lib/twin/tween'
import type { BodyFrame, OptionContent } from './question-display'

const MOST_TILES = 4
const FULL_SIZE = 23
const [GUTTER, GAP, TOP] = [20, 10, 6]
const TILE = { aspect: 1.5, tallest: 130, briefTallest: 72 }
const THUMBNAIL = { aspect: 1.4, height: 46, briefHeight: 34 }
/** A label stands on one line with its bar if that leaves the bar this share of the row. */
const LEAST_BAR_SHARE = 0.3
/** Room for three digits, in sizes of their type, so that nothing moves as the first votes come. */
const COUNT_WIDTH = 1.9

interface OptionBars {
  /** Each option's bar by its id, from 0 to 1. Without them there are no bars. */
  lengths?: NamedValues
  winner?: OptionContent
}

interface Entry {
  option: OptionContent
  picture?: CardPicture
  count: TextBlock
  labelIn(width: number, lines: number): TextBlock
}

/** One option, laid out from the top left of its cell. */
interface OptionCell {
  height: number
  pictureBox?: CardBox
  label: TextBlock
  labelAt: [x: number, top: number]
  bar: CardBox
  countTop: number
}

export function optionsSection(
  options: readonly OptionContent[],
  { lengths, winner }: OptionBars,
  frame: BodyFrame,
): CardSection {
  const pictures = options.map(({ picture }) => frame.pictures.at(picture, frame.nowMs))
  const hasPictures = pictures.some(Boolean)
  const size = frame.isBrief || hasPictures || options.length > MOST_TILES ? LEAST_SIZE : FULL_SIZE
  const entries = options.map((option, at): Entry => ({
    option,
    picture: pictures[at],
    count: typeset(
      String(option.count ?? ''),
      { face: 'display', weight: 600, size },
      { width: 90 },
    ),
    labelIn: (width, lines) =>
      typeset(option.label, { size, weight: option === winner ? 700 : 500 }, { width, lines }),
  }))
  const isTiled = hasPictures && options.length <= MOST_TILES
  const columns = isTiled ? options.length : Math.max(1, Math.ceil(options.length / frame.rows))
  const gutter = isTiled ? GAP + 2 : GUTTER
  const width = (frame.width - (columns - 1) * gutter) / columns
  const widestCount = highest(entries.map(({ count }) => count.width))
  const countWidth = widestCount > 0 ? Math.max(COUNT_WIDTH * size, widestCount + GAP / 2) : 0
  const shape = { width, countWidth, hasPictures, isBrief: frame.isBrief, hasBars: !!lengths }
  const cells = isTiled ? tiles(entries, shape) : rows(entries, shape)

  const tops = [options.length > 0 ? TOP : 0]
  for (let first = 0; first < cells.length; first += columns) {
    const rowHeight = highest(cells.slice(first, first + columns).map(({ height }) => height))
    tops.push((tops.at(-1) ?? 0) + rowHeight)
  }
  return {
    height: tops.at(-1) ?? 0,
    data: [options, winner, lengths, pictures],
    draw(ctx, left, top) {
      for (const [at, entry] of entries.entries()) {
        const cell = cells[at]
        if (!cell) continue
        ctx.save()
        ctx.translate(
          left + (at % columns) * (width + gutter),
          top + (tops[Math.floor(at / columns)] ?? 0),
        )
        if (winner && entry.option !== winner) ctx.globalAlpha = 0.55
        if (cell.pictureBox) paintPicture(ctx, entry.picture, cell.pictureBox)
        cell.label.draw(ctx, ...cell.labelAt)
        entry.count.draw(ctx, width, cell.countTop, 'right')
        if (lengths) paintBar(ctx, cell.bar, lengths[entry.option.id] ?? 0, entry.option.color)
        ctx.restore()
      }
    },
  }
}

/** A frame with one row, for a few options that are short enough and whose bars need no comparing. */
export function sideBySide(options: readonly OptionContent[], frame: BodyFrame): BodyFrame {
  const size = frame.isBrief ? LEAST_SIZE : FULL_SIZE
  const room = (frame.width + GUTTER) / options.length - GUTTER
  const fit = options.every(({ label, count }) => {
    const { width } = typeset(label, { size }, { width: Infinity })
    return width + (count === undefined ? 0 : COUNT_WIDTH * size) < room
  })
  return fit && options.length <= MOST_TILES ? { ...frame, rows: 1 } : frame
}

interface CellShape {
  width: number
  countWidth: number
  hasPictures: boolean
  hasBars: boolean
  isBrief: boolean
}

function tiles(
  entries: readonly Entry[],
  { width, countWidth, isBrief, hasBars }: CellShape,
): OptionCell[] {
  const pictureHeight = Math.min(width / TILE.aspect, isBrief ? TILE.briefTallest : TILE.tallest)
  const barHeight = hasBars ? 28 : 0
  return entries.map((entry) => {
    const label = entry.labelIn(width, 3)
    const labelTop = 4 + pictureHeight + Math.max(4, barHeight)
    return {
      height: labelTop + label.height,
      pictureBox: [0, 4, width, pictureHeight],
      label,
      labelAt: [0, labelTop],
      bar: [0, pictureHeight + 14, width - countWidth, 10],
      countTop: pictureHeight + 18 - entry.count.height / 2,
    }
  })
}

function rows(entries: readonly Entry[], shape: CellShape): OptionCell[] {
  const { width, countWidth, hasPictures, isBrief } = shape
  const pictureHeight = hasPictures ? (isBrief ? THUMBNAIL.briefHeight : THUMBNAIL.height) : 0
  const pictureWidth = pictureHeight * THUMBNAIL.aspect
  const left = hasPictures ? pictureWidth + GAP : 0
  const room = width - left - countWidth
  // By whole tens, so that the winner's bolder label does not push the bars aside.
  const longest =
    Math.ceil(highest(entries.map((entry) => entry.labelIn(Infinity, 1).width)) / 10) * 10
  const isInline = longest + GAP <= room - LEAST_BAR_SHARE * (width - left)

  return entries.map((entry) => {
    const label = entry.labelIn(room, 3)
    const written = label.height + (isInline ? 0 : 9)
    const height = Math.max(written, pictureHeight) + (isBrief && !hasPictures ? 2 : 5)
    const top = (height - written) / 2
    return {
      height,
      pictureBox: hasPictures
        ? [0, (height - pictureHeight) / 2, pictureWidth, pictureHeight]
        : undefined,
      label,
      labelAt: [left, top],
      bar: isInline
        ? [left + longest + GAP, height / 2 - 6, room - longest - GAP, 13]
        : [left, top + label.height + 2, width - left, 7],
      countTop: top + label.height - entry.count.height,
    }
  })
}

function paintBar(ctx: Context2D, box: CardBox, length: number, color: string): void {
  const [x, y, width, thickness] = box
  fillRounded(ctx, box, thickness / 2, COLORS.track)
  // An empty bar is a dot, which shows the option's colour.
  const filled = thickness + (width - thickness) * length
  fillRounded(ctx, [x, y, filled, thickness], thickness / 2, color)
}
