import { useContext, type ReactElement } from 'react'
import { inReaderLanguage } from '@/components/ui/reader-language'
import { formatScaleValue } from '@/lib/protocol/question-text'
import type { QuestionViewOf } from '@/lib/protocol/question-view'
import { LanguageContext } from './language/use-strings'

type Scale = QuestionViewOf<'scale'>

export function useScaleFormat(question: Scale): (value: number) => string {
  const language = useContext(LanguageContext)
  return (value) => formatScaleValue(question, value, [language])
}

/** Goes under a slider or a spread. */
export function ScaleEnds({ question }: { question: Scale }): ReactElement {
  const format = useScaleFormat(question)
  // With large text, a unit needs a line of its own.
  const breakable = (value: number): string => format(value).replace(/\s(?=\D)/, ' ')
  return (
    <div className="mt-2.5 grid grid-cols-2 gap-x-6 text-sm text-muted *:even:text-end">
      <p className="font-medium text-ink">{breakable(question.min)}</p>
      <p className="font-medium text-ink">{breakable(question.max)}</p>
      <p>{inReaderLanguage(question.minLabel)}</p>
      <p>{inReaderLanguage(question.maxLabel)}</p>
    </div>
  )
}
