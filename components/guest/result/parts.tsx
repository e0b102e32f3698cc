import type { ReactElement, ReactNode } from 'react'
import { classNames } from '@/components/ui/class-names'
import { inReaderLanguage } from '@/components/ui/reader-language'
import { ScreenHeading } from '@/components/ui/screen-heading'
import type { AnswerValue } from '@/lib/protocol/answer'
import type { QuestionView, QuestionViewOf } from '@/lib/protocol/question-view'
import type { Text } from '@/lib/protocol/text'

/** What the result of each kind of question is given. */
export interface Revealed<Kind extends QuestionView['kind']> {
  question: QuestionViewOf<Kind>
  answer: AnswerValue | null
}

/** A headline with more characters than this is set smaller. */
const SHORT_HEADLINE = 32

interface HeadlineProps {
  eyebrow: string
  title: string
  prompt: Text
}

export function Headline({ eyebrow, title, prompt }: HeadlineProps): ReactElement {
  return (
    <div>
      <p className="mb-2 eyebrow text-glow short:mb-1">{eyebrow}</p>
      <ScreenHeading
        className={title.length > SHORT_HEADLINE ? 'text-2xl' : 'text-4xl short:text-3xl'}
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
