import { Check, RotateCcw } from 'lucide-react'
import type { ReactElement } from 'react'
import { Hint } from '@/components/presenter/controls/group'
import type { DeskProps } from '@/components/presenter/use-presenter'
import { Button } from '@/components/ui/button'
import { inReaderLanguage } from '@/components/ui/reader-language'
import { optionsOf, type Question } from '@/lib/protocol/question'
import { QuestionCard } from './question-card'

interface QuestionPreviewProps extends DeskProps {
  question: Question
  /** It has been asked, and taken off the dome again. */
  asked: boolean
}

/** The scene's question while it is not on show. */
export function QuestionPreview({
  presenter,
  show,
  question,
  asked,
}: QuestionPreviewProps): ReactElement {
  const facts = [
    question.seconds && `${question.seconds} s`,
    question.hidden && 'Hidden until revealed',
  ]
  const correct = question.kind === 'quiz' ? question.correct : null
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
        {optionsOf(question).map(({ id, label, next }) => {
          const branch = show.scenes.find((scene) => scene.id === next)
          return (
            <li key={id} className="flex items-center gap-2 rounded-xl bg-raised px-3 py-2">
              {id === correct && (
                <Check role="img" aria-label="Correct" className="size-4 shrink-0 text-good" />
              )}
              <bdi>{inReaderLanguage(label)}</bdi>
              {branch && (
                <span className="text-muted">
                  → <bdi>{inReaderLanguage(branch.title)}</bdi>
                </span>
              )}
            </li>
          )
        })}
      </ul>
      <Hint>{whatGuestsDo(question)}</Hint>
    </QuestionCard>
  )
}

function whatGuestsDo(question: Question): string {
  switch (question.kind) {
    case 'choice': {
      const pick = question.max === 1 ? 'Guests pick one.' : `Guests pick up to ${question.max}.`
      return question.fade ? `${pick} The city changes as they vote.` : pick
    }
    case 'quiz':
      return 'Guests pick one, against the clock.'
    case 'scale': {
      const slide = `Guests set a slider from ${question.min} to ${question.max}.`
      if (!question.drives) return slide
      return `${slide} The median moves ${question.drives.target === 'sun' ? 'the sun' : 'a layer'}.`
    }
    case 'place':
      return 'Guests tap a place on the map.'
    case 'rank':
      return 'Guests put these in order.'
    case 'words':
      return 'Guests write a few words.'
  }
}
