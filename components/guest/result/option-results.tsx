import type { ReactElement } from 'react'
import { idsIn } from '@/components/guest/answer-values'
import { useStrings } from '@/components/guest/language/use-strings'
import { inReaderLanguage } from '@/components/ui/reader-language'
import { rankedOptions } from '@/lib/protocol/question-text'
import type { QuestionViewOf } from '@/lib/protocol/question-view'
import { Card, Headline, Tag, type Revealed } from './parts'
import { TallyBars } from './tally-bars'

export function winningLabel(question: QuestionViewOf<'choice' | 'quiz' | 'rank'>): string | null {
  const winner = question.options.find(({ id }) => id === question.winner)
  return winner ? inReaderLanguage(winner.label) : null
}

export function ChoiceResult({ question, answer }: Revealed<'choice'>): ReactElement {
  const words = useStrings().result
  const winner = winningLabel(question)
  return (
    <>
      <Headline
        eyebrow={winner === null ? words.closed : words.winner}
        title={winner ?? words.noWinner}
        prompt={question.prompt}
      />
      <TallyBars question={question} answer={answer} />
    </>
  )
}

export function RankResult({ question, answer }: Revealed<'rank'>): ReactElement {
  const { rank, result } = useStrings()
  const own = idsIn(answer)
  return (
    <>
      <Headline
        eyebrow={rank.first}
        title={winningLabel(question) ?? result.noWinner}
        prompt={question.prompt}
      />
      <Card>
        <ol className="grid gap-3.5">
          {rankedOptions(question).map(({ id, label, color }, at) => (
            <li key={id} className="flex items-center gap-3 leading-snug first:font-medium">
              <span
                className="grid size-7 shrink-0 place-items-center rounded-full border-2 text-sm font-semibold"
                style={{ borderColor: color }}
              >
                {at + 1}
              </span>
              <span className="flex-1">
                <bdi>{inReaderLanguage(label)}</bdi>
              </span>
              {own.includes(id) && <Tag>{rank.own(own.indexOf(id) + 1)}</Tag>}
            </li>
          ))}
        </ol>
      </Card>
    </>
  )
}
