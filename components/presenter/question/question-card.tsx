import type { ReactElement, ReactNode } from 'react'
import { classNames } from '@/components/ui/class-names'
import { inReaderLanguage } from '@/components/ui/reader-language'
import type { QuestionKind } from '@/lib/protocol/question'
import type { Text } from '@/lib/protocol/text'
import { KINDS } from './kinds'

interface QuestionCardProps {
  question: { kind: QuestionKind; prompt: Text }
  status: string
  open?: boolean
  aside?: ReactNode
  tools?: ReactNode
  children: ReactNode
}

export function QuestionCard(props: QuestionCardProps): ReactElement {
  const { question, status, open, aside, tools, children } = props
  const { name, Icon } = KINDS[question.kind]

  return (
    <section
      aria-label="Question"
      className={classNames(
        '@container shrink-0 rounded-3xl border bg-panel transition-colors',
        open ? 'border-glow/50' : 'border-line',
      )}
    >
      <div className="px-5 py-3.5 roomy:px-6 roomy:py-5">
        <div className="flex flex-wrap items-center justify-between gap-x-4">
          <p
            role="status"
            className={classNames(
              'flex items-center gap-2 eyebrow',
              open ? 'text-glow' : 'text-muted',
            )}
          >
            <Icon className="size-4" />
            {name} · {status}
          </p>
          <p className="text-sm text-muted tabular-nums">{aside}</p>
        </div>
        <h2 className="mt-1.5 mb-3 font-display text-xl font-medium roomy:mb-4 roomy:text-2xl">
          <bdi>{inReaderLanguage(question.prompt)}</bdi>
        </h2>
        {children}
      </div>
      {tools && (
        <div className="-bottom-3 flex flex-wrap items-center rounded-b-3xl border-t border-line/70 bg-panel px-2 py-0.5 sm:sticky [&>button]:px-3">
          {tools}
        </div>
      )}
    </section>
  )
}
