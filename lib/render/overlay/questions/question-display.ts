import type { PictureView, QuestionView, QuestionViewOf } from '@/lib/protocol/question-view'
import type { Card, CardSection, QuestionShape } from '@/lib/render/overlay/card'
import type { Phrases } from '@/lib/render/overlay/phrases'
import type { CardPictures } from '@/lib/render/overlay/pictures'
import type { AnimatedValues } from '@/lib/twin/tween'

/** All that the dome knows about one kind of question. */
export interface QuestionDisplay<Kind extends QuestionView['kind']> {
  wording(question: QuestionViewOf<Kind>, phrases: Phrases): QuestionWording
  /** Nothing while they are hidden from the dome, which then shows only how many have answered. */
  results(question: QuestionViewOf<Kind>, language: string): DomeResults | undefined
}

export interface QuestionWording {
  /** The status while it is open. */
  asking: string
  /** The status once its results are out. */
  revealed: string
  /** The same if nobody answered. By default, that voting has closed. */
  unanswered?: string
  /** By default, a count of answers. */
  turnout?: string
}

/** A question's results in the show's language, and how they are drawn. */
export interface DomeResults {
  /** For screen readers, as are `note` and `leaderboard`. */
  lines: string[]
  note?: string
  leaderboard?: Leaderboard
  winner?: OptionContent

  /** The section of the card that is under the prompt. */
  body(frame: BodyFrame): CardSection
  /** A smaller prompt, to leave room for the results or the city. */
  compact?: boolean
  /** Of options with bars. With many, the card is wider. */
  optionCount?: number
  /** The card is no narrower once it has shrunk. */
  keepsWidth?: boolean
  /** What the body has to be read before the card shrinks. It does not change with the votes. */
  toRead?: string[]

  /** How long revealed results stay before the summary or the closing card replaces them. */
  revealMs?: number
  /** The result in a line or two, for when the city should have the attention. */
  summary?: { text: string; picture?: PictureView; footer?: (width: number) => CardSection }
  /** A card of the kind's own, instead of a summary. With neither, the results stay. */
  closingCard?(question: QuestionContent, frame: Omit<BodyFrame, 'isBrief'>): Card | undefined
}

export interface BodyFrame extends QuestionShape {
  /** One for each asking. The card is drawn again for as long as it moves. */
  values: AnimatedValues
  pictures: CardPictures
  nowMs: number
  /** For the card as it is once it has been read. */
  isBrief: boolean
}

export interface OptionContent {
  id: string
  label: string
  color: string
  picture?: PictureView
  /** Left out while a quiz keeps it secret. */
  count?: number
}

export interface Leaderboard {
  title: string
  leaders: { name: string; points: string; place: number }[]
}

export interface QuestionContent {
  /** Differs for each asking. */
  id: string
  prompt: string
  picture?: PictureView
  open: boolean
  revealed: boolean
  answered: number
  status: string
  turnout: string
  results: DomeResults
  summary?: { eyebrow: string; text: string }
}
