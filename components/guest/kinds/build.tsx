import type { ReactElement } from 'react'
import { useStrings } from '@/components/guest/language/use-strings'
import { inReaderLanguage } from '@/components/ui/reader-language'
import { Headline, Receipt, type AnswerProps, type PhoneKind, type ResultProps } from './kind'
import { MapPicker, pointIn } from './place'

export const build: PhoneKind<'build'> = { Answer: BuildAnswer, Result: BuildResult }

function BuildAnswer({ question, ownAnswer, hint, onAnswer }: AnswerProps<'build'>): ReactElement {
  const words = useStrings().map
  const piece = question.pieces.find(({ onLine }) => !onLine)?.id ?? ''
  return (
    <>
      <MapPicker pin={pointIn(ownAnswer?.value)} onPick={(at) => onAnswer({ piece, ...at })} />
      <Receipt progress={ownAnswer?.progress} hint={hint ?? words.hint} />
    </>
  )
}

function BuildResult({ question }: ResultProps<'build'>): ReactElement {
  const { result } = useStrings()
  const title = question.pieces
    .filter(({ id }) => question.built?.some(({ piece }) => piece === id))
    .map(({ label }) => inReaderLanguage(label))
    .join(', ')
  return <Headline eyebrow={result.winner} title={title} prompt={question.prompt} />
}
