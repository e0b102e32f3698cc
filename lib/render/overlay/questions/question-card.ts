import {
  paintPanel,
  type Card,
  type CardSection,
  type QuestionShape,
} from '@/lib/render/overlay/card'
import { statementCard } from '@/lib/render/overlay/cards/statement'
import { paintPicture, type CardPicture, type CardPictures } from '@/lib/render/overlay/pictures'
import { COLORS, EYEBROW, LEAST_SIZE, typeset, type TextBlock } from '@/lib/render/overlay/text'
import { AnimatedValues } from '@/lib/twin/tween'
import { optionsSection } from './options'
import type { BodyFrame, DomeResults, OptionContent, QuestionContent } from './question-display'

const [SIDE, EDGE, GAP] = [18, 12, 14]
/** Of the full card's width. */
const BRIEF_WIDTH = 0.84
/** Each further column of options adds this much, at both sizes. */
const COLUMN_WIDTH = 0.38
/** A long prompt gets as many lines as it needs with letters this wide. */
const [LETTER_WIDTH, MOST_PROMPT_LINES] = [13, 6]
/** A question's own picture keeps its shape within these. */
const PICTURE = { height: 130, briefHeight: 64, leastAspect: 0.7, mostAspect: 1.8 }

/** One asking of a question, from its first answer to the card that is left of it afterwards. */
export class QuestionAnimation {
  private readonly values = new AnimatedValues()
  private revealEndsMs = -Infinity

  /** A question that is already revealed starts at its end. */
  constructor(
    private question: QuestionContent,
    private readonly shape: QuestionShape,
    private readonly pictures: CardPictures,
  ) {}

  get id(): string {
    return this.question.id
  }

  follow(question: QuestionContent, nowMs: number): void {
    if (question.revealed && !this.question.revealed) {
      const isWorthShowing = question.answered > 0 || question.results.winner
      this.revealEndsMs = nowMs + (isWorthShowing ? (question.results.revealMs ?? 0) : 0)
    }
    this.question = question
  }

  card(nowMs: number, clock?: Card): Card {
    const { values, shape, pictures, question } = this
    const { id, status, turnout, prompt, results, open, revealed } = question
    const frame = { ...shape, values, pictures, nowMs }
    const closing = revealed && nowMs >= this.revealEndsMs ? this.closingCard(frame) : undefined
    if (closing) return closing

    const picture = pictures.at(question.picture, nowMs)
    // While it is open, the status says only to use the phone, which need not be said twice.
    const heading = { id, status, turnout, prompt, picture, clock, keepsStatus: !open }
    const text = [status, prompt, ...(results.toRead ?? [])].join(' ')
    const card = questionCard(heading, results, frame, text)
    // What is on show only for a moment stays large for all of it.
    return revealed && nowMs < this.revealEndsMs ? { ...card, shrinks: undefined } : card
  }

  nextChangeMs(nowMs: number): number {
    if (this.values.isMoving(nowMs)) return nowMs
    const revealEndsMs = nowMs < this.revealEndsMs ? this.revealEndsMs : Infinity
    return Math.min(revealEndsMs, this.pictures.nextChangeMs(nowMs))
  }

  private closingCard(frame: CardFrame): Card | undefined {
    const { results, summary } = this.question
    if (!summary) return results.closingCard?.(this.question, frame)
    const { color = COLORS.glow, picture } = results.winner ?? {}
    const shown = this.pictures.at(picture ?? results.summary?.picture, frame.nowMs)
    const statement = { ...summary, color, picture: shown, footer: results.summary?.footer }
    return statementCard('result', statement, frame.width)
  }
}

export type CardFrame = Omit<BodyFrame, 'isBrief'>

interface Heading extends Pick<QuestionContent, 'id' | 'status' | 'turnout' | 'prompt'> {
  picture?: CardPicture
  clock?: Card
  /** The status stays once the card has shrunk. */
  keepsStatus: boolean
}

type CardBody = Pick<DomeResults, 'body' | 'compact' | 'keepsWidth' | 'optionCount'>

/** What every kind of question has, around the part that is its own. It shrinks once `text` is read. */
export function questionCard(
  heading: Heading,
  own: CardBody,
  frame: CardFrame,
  text: string,
): Card {
  const moreColumns = Math.max(0, Math.ceil((own.optionCount ?? 0) / frame.rows) - 1)
  const [full, brief] = [false, true].map((isBrief) => {
    const isNarrow = isBrief && !own.keepsWidth && moreColumns === 0
    const width = frame.width * (isNarrow ? BRIEF_WIDTH : 1 + moreColumns * COLUMN_WIDTH)
    const body = own.body({ ...frame, width: width - 2 * SIDE, isBrief })
    return cardOf(heading, body, width, isBrief ? 23 : own.compact ? 27 : 31, isBrief)
  }) as [Card, Card]
  return { ...full, shrinks: { text, to: brief } }
}

function cardOf(
  heading: Heading,
  body: CardSection,
  width: number,
  size: number,
  isBrief: boolean,
): Card {
  const { picture, clock, ...said } = heading
  const { leastAspect, mostAspect } = PICTURE
  const pictureHeight = picture ? (isBrief ? PICTURE.briefHeight : PICTURE.height) : 0
  const pictureWidth =
    pictureHeight * Math.min(mostAspect, Math.max(leastAspect, picture?.aspect ?? 0))
  const left = SIDE + (picture ? pictureWidth + GAP : 0)
  const inner = width - left - SIDE - (clock ? clock.width + GAP : 0)

  const hasStatus = !isBrief || heading.keepsStatus
  const status = typeset(hasStatus ? heading.status : '', EYEBROW, { width: inner, lines: 2 })
  const turnout = typeset(
    isBrief ? '' : heading.turnout,
    { ...EYEBROW, color: COLORS.muted },
    { width: inner },
  )
  const isTurnoutBeside = status.width + GAP + turnout.width <= inner
  const promptTop = EDGE + status.height + (isTurnoutBeside ? 0 : turnout.height)
  const prompt = promptIn(heading.prompt, size, inner)
  const bodyTop = Math.max(
    promptTop + prompt.height,
    EDGE + pictureHeight + 4,
    EDGE + (clock?.height ?? 0),
  )
  const height = bodyTop + body.height + EDGE + 2

  return {
    id: `question ${heading.id}`,
    slot: 'headline',
    data: [said, picture, body.data, clock !== undefined],
    width,
    height,
    inset: clock && { card: clock, x: width - SIDE - clock.width, y: EDGE },
    paint(ctx) {
      paintPanel(ctx, [0, 0, width, height], 18)
      if (picture) paintPicture(ctx, picture, [SIDE, EDGE + 4, pictureWidth, pictureHeight])
      status.draw(ctx, left, EDGE)
      if (isTurnoutBeside) turnout.draw(ctx, left + inner, EDGE, 'right')
      else turnout.draw(ctx, left, EDGE + status.height)
      prompt.draw(ctx, left, promptTop)
      body.draw(ctx, SIDE, bodyTop)
    },
  }
}

/** On one line if a slightly smaller size allows it, since a line less hides much less. */
function promptIn(prompt: string, size: number, width: number): TextBlock {
  const style = { face: 'display', weight: 600, size } as const
  const fitting = Math.floor(
    (size * width) / typeset(prompt, style, { width: Infinity }).width - 0.1,
  )
  if (fitting >= Math.max(LEAST_SIZE, size * 0.8)) {
    return typeset(prompt, { ...style, size: Math.min(size, fitting) }, { width })
  }
  const lines = Math.max(2, Math.ceil((prompt.length * LETTER_WIDTH) / width))
  return typeset(prompt, style, { width, lines: Math.min(lines, MOST_PROMPT_LINES) })
}

/** A question whose results are hidden shows how many have answered, and its options if they have pictures. */
export function hiddenResults(
  count: string,
  turnout: string,
  options: readonly OptionContent[],
): DomeResults {
  const pictured = options.some(({ picture }) => picture) ? options : []
  return {
    lines: pictured.map(({ label }) => label),
    optionCount: pictured.length,
    body(frame) {
      const { width, values, nowMs, isBrief, pictures } = frame
      // With values at rest to start from, the results grow when they are revealed.
      values.towards({}, nowMs)
      const hasPictures = pictured.some(({ picture }) => pictures.at(picture, nowMs))
      const list = optionsSection(hasPictures ? pictured : [], {}, frame)
      const size = isBrief || hasPictures ? 28 : 56
      const text = typeset(
        isBrief ? turnout : count,
        { face: 'display', weight: 700, size, color: COLORS.glow },
        { width },
      )
      return {
        height: list.height + text.height - 4,
        data: [turnout, list.data],
        draw(ctx, x, top) {
          list.draw(ctx, x, top)
          text.draw(ctx, x + width / 2, top + list.height + 2, 'center')
        },
      }
    },
  }
}
