import type { ReactElement } from 'react'
import { useStrings } from '@/components/guest/language/use-strings'
import { choiceFor, isFor } from '@/components/guest/state/ballot'
import type { Guest } from '@/components/guest/state/use-guest'
import { inReaderLanguage } from '@/components/ui/reader-language'
import { ScreenHeading } from '@/components/ui/screen-heading'
import type { AnswerValue } from '@/lib/protocol/answer'
import type { QuestionView } from '@/lib/protocol/question-view'
import { Countdown } from './countdown'
import { OptionsAnswer } from './options-answer'
import { PlaceAnswer } from './place-answer'
import { RankAnswer } from './rank-answer'
import { ScaleAnswer } from './scale-answer'
import { WordsAnswer } from './words-answer'

/** A prompt with more characters than this is set smaller, to leave room for answering. */
const SHORT_PROMPT = 60

interface QuestionScreenProps {
  question: QuestionView
  heardAt: number
  guest: Guest
}

export function QuestionScreen({ question, heardAt, guest }: QuestionScreenProps): ReactElement {
  const strings = useStrings()
  const { timer } = question
  const prompt = inReaderLanguage(question.prompt)
  const isMultiple = question.kind === 'choice' && question.max > 1

  return (
    <>
      {timer && <Countdown totalMs={timer.totalMs} endsAt={heardAt + timer.leftMs} />}
      <div className="mt-auto animate-rise pt-4 pb-7 short:pt-2 short:pb-4">
        <p className="mb-2 eyebrow text-glow short:mb-1">
          {guest.ballot.again === 'reopened' && `${strings.question.reopened} · `}
          {isMultiple ? strings.choice.upTo(question.max) : strings.question.kinds[question.kind]}
        </p>
        <ScreenHeading
          className={
            prompt.length > SHORT_PROMPT ? 'text-2xl short:text-xl' : 'text-3xl short:text-2xl'
          }
        >
          {prompt}
        </ScreenHeading>
      </div>
      <Controls question={question} guest={guest} />
    </>
  )
}

function Controls({ question, guest }: Omit<QuestionScreenProps, 'heardAt'>): ReactElement {
  const strings = useStrings()
  const { ballot, tellBallot } = guest
  const { id, round } = question
  const shared = {
    choice: choiceFor(ballot, question),
    hint: ballot.again === 'restarted' ? strings.question.restarted : undefined,
    onAnswer: (value: AnswerValue) =>
      tellBallot({ type: 'tap', answer: { question: id, round, value } }),
  }

  switch (question.kind) {
    case 'choice':
    case 'quiz':
      return <OptionsAnswer question={question} {...shared} />
    case 'scale':
      return <ScaleAnswer question={question} {...shared} />
    case 'place':
      return <PlaceAnswer question={question} {...shared} />
    case 'rank':
      return <RankAnswer question={question} {...shared} />
    case 'words': {
      const { missed } = ballot
      const isFiltered = isFor(missed, question) && missed.reason === 'filtered'
      return (
        <WordsAnswer question={question} filtered={isFiltered ? missed.value : null} {...shared} />
      )
    }
  }
}
