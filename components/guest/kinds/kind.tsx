// What a kind of question must provide on the phone, and the parts that the kinds share.
import { Check } from 'lucide-react'
import type { ReactElement, ReactNode } from 'react'
import { BottomBar } from '@/components/guest/frame'
import type { Strings } from '@/components/guest/language/en'
import { useStrings } from '@/components/guest/language/use-strings'
import { Picture } from '@/components/guest/picture'
import type { OwnAnswer } from '@/components/guest/state/ballot'
import type { GuestSession } from '@/components/guest/state/use-guest'
import { classNames } from '@/components/ui/class-names'
import { inReaderLanguage } from '@/components/ui/reader-language'
import { ScreenHeading } from '@/components/ui/screen-heading'
import type { AnswerValue, PlacedPiece } from '@/lib/protocol/answer'
import type { GuestState } from '@/lib/protocol/guest-state'
import type { Footprint } from '@/lib/protocol/plan-view'
import type { QuestionKind } from '@/lib/protocol/question'
import type { OptionView, QuestionViewOf } from '@/lib/protocol/question-view'
import type { Text } from '@/lib/protocol/text'

export interface PhoneKind<Kind extends QuestionKind> {
  /** Replaces the language's usual line above the prompt, when it returns one. */
  eyebrow?: (question: QuestionViewOf<Kind>, strings: Strings) => string | undefined
  /** The controls, while the question is open. */
  Answer: (props: AnswerProps<Kind>) => ReactElement
  /** The outcome, once it is revealed. */
  Result: (props: ResultProps<Kind>) => ReactElement
  /** `Result` has something to show even if nobody answered. */
  hasResultWithoutAnswers?: boolean
  /** `Answer` takes all the room that there is, so there is little above it. */
  fillsScreen?: boolean
}

export interface AnswerProps<Kind extends QuestionKind> {
  question: QuestionViewOf<Kind>
  ownAnswer: OwnAnswer | null
  /** The answer that the word filter has just stopped. */
  filtered: AnswerValue | null
  /** Takes the place of the kind's own hint. */
  hint?: string
  onAnswer: (value: AnswerValue) => void
  /** For a kind that asks the server more than to count its answer. */
  guest: GuestSession
}

export interface ResultProps<Kind extends QuestionKind> {
  question: QuestionViewOf<Kind>
  /** The guest's counted answer. */
  answer: AnswerValue | null
  own: GuestState | null
  /** The ground that the plan's latest changes take. */
  footprints: Footprint[]
  /** The guest joined after the question had closed. */
  wasAbsent: boolean
}

export function idsIn(value: AnswerValue | null | undefined): string[] {
  if (typeof value === 'string') return [value]
  return Array.isArray(value) ? value : []
}

export function placedIn(value: AnswerValue | null | undefined): PlacedPiece | null {
  return typeof value === 'object' && value && 'piece' in value ? value : null
}

interface ReceiptProps {
  /** Without it, the hint is shown. */
  progress?: OwnAnswer['progress']
  hint: string
  /** These replace the usual lines about a counted answer. */
  counted?: string
  note?: string
  /** Why the answer cannot count. It goes above the hint. */
  refusal?: string
  /** What a screen reader says first, of an answer that others can see. */
  spoken?: string
  /** Goes above the lines. */
  children?: ReactNode
}

/** Says whether the answer counted. Two lines fit its least height, so that nothing moves under a thumb. */
export function Receipt(props: ReceiptProps): ReactElement {
  const { progress, hint, counted, note, refusal, spoken, children } = props
  const words = useStrings().question
  return (
    <BottomBar>
      {children}
      <div role="status" className="flex min-h-12 flex-col justify-center text-center text-sm">
        {spoken && <p className="sr-only">{spoken}</p>}
        {refusal && <p className="text-base font-medium text-bad">{refusal}</p>}
        {progress === 'counted' ? (
          <>
            <p className="flex items-center justify-center gap-1.5 text-base font-medium text-good">
              <Check className="size-4.5 shrink-0 animate-pop" strokeWidth={3} />
              {counted ?? words.counted}
            </p>
            <p className="text-muted">{note ?? words.changeable}</p>
          </>
        ) : (
          <p className={progress === 'held' ? 'text-balance text-glow' : 'text-balance text-muted'}>
            {progress ? words[progress] : hint}
          </p>
        )}
      </div>
    </BottomBar>
  )
}

/** A headline with more characters than this is set smaller. */
const SHORT_HEADLINE = 32

interface HeadlineProps {
  eyebrow: string
  title: string
  prompt: Text
  /** The one that the title names. */
  option?: OptionView
}

export function Headline({ eyebrow, title, prompt, option }: HeadlineProps): ReactElement {
  const isLong = title.length > SHORT_HEADLINE || title.includes('\n')
  return (
    <div>
      <Picture of={option} className="picture-wide" />
      <p className="mb-2 eyebrow text-glow short:mb-1">{eyebrow}</p>
      <ScreenHeading
        className={classNames(
          'whitespace-pre-line',
          isLong ? 'text-2xl' : 'text-4xl short:text-3xl',
        )}
      >
        {title}
      </ScreenHeading>
      <p dir="auto" className="mt-2 text-muted">
        {inReaderLanguage(prompt)}
      </p>
    </div>
  )
}

export function Card(props: { className?: string; children: ReactNode }): ReactElement {
  const classes = 'rounded-3xl border border-line bg-panel/70 p-5 short:p-4'
  return <div className={classNames(classes, props.className)}>{props.children}</div>
}

export function Tag({ children }: { children: string }): ReactElement {
  return (
    <span className="inline-block shrink-0 rounded-full bg-glow/12 px-2 py-0.5 align-[0.1em] text-xs font-medium text-glow">
      {children}
    </span>
  )
}
