import type { ReactElement } from 'react'
import { LookUp } from '@/components/guest/between/look-up'
import { useStrings } from '@/components/guest/language/use-strings'
import type { AnswerValue } from '@/lib/protocol/answer'
import type { GuestState } from '@/lib/protocol/guest-state'
import type { QuestionView } from '@/lib/protocol/question-view'
import { ChoiceResult, RankResult } from './option-results'
import { Headline } from './parts'
import { PlaceResult } from './place-result'
import { QuizResult } from './quiz-result'
import { ScaleResult } from './scale-result'
import { WordsResult } from './words-result'

interface ResultScreenProps {
  question: QuestionView
  /** The guest's counted answer. */
  answer: AnswerValue | null
  own: GuestState | null
}

export function ResultScreen(props: ResultScreenProps): ReactElement {
  const { result, question: asking } = useStrings()
  const { question, answer } = props

  if (!question.revealed) {
    const silence = wasAbsent(props) ? result.joinedAfter : result.unanswered
    return (
      <LookUp title={result.coming}>
        <p className={answer === null ? 'text-muted' : 'text-good'}>
          {answer === null ? silence : asking.counted}
        </p>
      </LookUp>
    )
  }
  return (
    <div className="flex flex-1 animate-rise flex-col justify-center gap-5 py-4 short:gap-3 short:py-2">
      <Outcome {...props} />
      {question.answered > 0 && (
        <p className="text-center text-sm text-muted">{result.total(question.answered)}</p>
      )}
    </div>
  )
}

const wasAbsent = ({ question, answer, own }: ResultScreenProps): boolean =>
  answer === null && question.round < (own?.firstRound ?? -Infinity)

function Outcome(props: ResultScreenProps): ReactElement {
  const { question, answer, own } = props
  const words = useStrings().result
  if (question.kind === 'quiz')
    return <QuizResult question={question} answer={answer} own={own} wasAbsent={wasAbsent(props)} />
  if (question.answered === 0) {
    return <Headline eyebrow={words.closed} title={words.noAnswers} prompt={question.prompt} />
  }
  switch (question.kind) {
    case 'choice':
      return <ChoiceResult question={question} answer={answer} />
    case 'rank':
      return <RankResult question={question} answer={answer} />
    case 'scale':
      return <ScaleResult question={question} answer={answer} />
    case 'place':
      return <PlaceResult question={question} answer={answer} />
    case 'words':
      return <WordsResult question={question} answer={answer} />
  }
}
