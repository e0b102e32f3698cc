import { Check, RotateCcw } from 'lucide-react'
import type { ReactElement, ReactNode } from 'react'
import { Hint } from '@/components/presenter/controls/group'
import { dashboardKind } from '@/components/presenter/kinds/table'
import { Thumbnail } from '@/components/presenter/media/thumbnail'
import { KindIcon } from '@/components/presenter/plan/kind-grid'
import type { PresenterProps } from '@/components/presenter/use-presenter'
import { Button } from '@/components/ui/button'
import { classNames } from '@/components/ui/class-names'
import { inReaderLanguage } from '@/components/ui/reader-language'
import { optionsOf, piecesOf, type Question, type QuestionKind } from '@/lib/protocol/question'
import { optionColor } from '@/lib/protocol/question-text'
import type { PictureView } from '@/lib/protocol/question-view'
import type { Text } from '@/lib/protocol/text'

interface QuestionCardProps {
  question: { kind: QuestionKind; prompt: Text; picture?: PictureView | string }
  status: string
  open?: boolean
  aside?: ReactNode
  tools?: ReactNode
  children: ReactNode
}

export function QuestionCard(props: QuestionCardProps): ReactElement {
  const { question, status, open, aside, tools, children } = props
  const { name, Icon } = dashboardKind(question.kind)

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
        <h2 className="mt-1.5 mb-3 flex items-center gap-3.5 font-display text-xl font-medium roomy:mb-4 roomy:text-2xl">
          <Thumbnail picture={question.picture} className="h-14 w-20" />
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

interface QuestionPreviewProps extends PresenterProps {
  question: Question
  /** The question has been asked, and taken off the dome again. */
  asked: boolean
}

/** The scene's question while it is not on show. */
export function QuestionPreview(props: QuestionPreviewProps): ReactElement {
  const { presenter, show, question, asked } = props
  const facts = [
    question.seconds && `${question.seconds} s`,
    question.hidden && 'Hidden until revealed',
  ]
  const { preview, correct } = dashboardKind(question.kind)
  const reopen = (
    <Button tone="quiet" onClick={() => presenter.command({ action: 'open' })}>
      <RotateCcw className="size-4" />
      Open again
    </Button>
  )

  return (
    <QuestionCard
      question={question}
      status={asked ? 'Done' : 'Ready'}
      aside={facts.filter(Boolean).join(' · ')}
      tools={asked && reopen}
    >
      <ul className="mb-3 flex flex-wrap gap-2 text-sm empty:hidden">
        {optionsOf(question).map(({ id, label, next, picture }) => {
          const branch = show.scenes.find((scene) => scene.id === next)
          return (
            <li key={id} className="flex items-center gap-2 rounded-xl bg-raised px-3 py-2">
              {id === correct?.of(question) && (
                <Check role="img" aria-label="Correct" className="size-4 shrink-0 text-good" />
              )}
              <Thumbnail picture={picture} />
              <bdi>{inReaderLanguage(label)}</bdi>
              {branch && (
                <span className="text-muted">
                  → <bdi>{inReaderLanguage(branch.title)}</bdi>
                </span>
              )}
            </li>
          )
        })}
        {piecesOf(question).map((piece, at) => (
          <li key={piece.id} className="flex items-center gap-2 rounded-xl bg-raised px-3 py-2">
            <KindIcon kind={piece.change.kind} color={optionColor(piece, at)} />
            <Thumbnail picture={piece.picture} />
            <bdi>{inReaderLanguage(piece.label)}</bdi>
          </li>
        ))}
      </ul>
      <Hint>{preview(question)}</Hint>
    </QuestionCard>
  )
}
