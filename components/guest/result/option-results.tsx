import type { ReactElement } from 'react'
import { idsIn } from '@/components/guest/answer-values'
import { useStrings } from '@/components/guest/language/use-strings'
import { inReaderLanguage } from '@/components/ui/reader-language'
import { placesOf, rankedOptions, winnerOf } from '@/lib/protocol/question-text'
import type { QuestionViewOf } from '@/lib/protocol/question-view'
import { Card, Headline, Tag, type Revealed } from './parts'
import { TallyBars } from './tally-bars'

export function winningLabel(question: QuestionViewOf<'choice' | 'quiz' | 'rank'>): string | null {
  const winner = question.options.find(({ id }) => id === winnerOf(question))
  return winner ? inReaderLanguage(winner.label) : null
}

interface WinnerProps {
  question: QuestionViewOf<'choice' | 'rank'>
  eyebrow: string
}

/** Names what won. After a tie it says so, and how it was settled. */
function Winner({ question, eyebrow }: WinnerProps): ReactElement {
  const words = useStrings().result
  const { prompt, tie } = question
  const winner = winningLabel(question)
  if (!tie) {
    return (
      <Headline
        eyebrow={winner === null ? words.closed : eyebrow}
        title={winner ?? words.noWinner}
        prompt={prompt}
      />
    )
  }
  const settled = tie.settledBy === 'presenter' ? words.tieChosen : words.tieListedFirst
  return (
    <>
      <Headline eyebrow={words.closed} title={words.tie} prompt={prompt} />
      {winner !== null && <p className="text-lg font-medium">{settled(`\u2068${winner}\u2069`)}</p>}
    </>
  )
}

export function ChoiceResult({ question, answer }: Revealed<'choice'>): ReactElement {
  return (
    <>
      <Winner question={question} eyebrow={useStrings().result.winner} />
      <TallyBars question={question} answer={answer} />
    </>
  )
}

export function RankResult({ question, answer }: Revealed<'rank'>): ReactElement {
  const { rank } = useStrings()
  const own = idsIn(answer)
  const options = rankedOptions(question)
  const places = placesOf(options.map(({ id }) => question.tally?.[id] ?? 0))
  return (
    <>
      <Winner question={question} eyebrow={rank.first} />
      <Card>
        <ol className="grid gap-3.5">
          {options.map(({ id, label, color }, at) => (
            <li
              key={id}
              className="flex flex-wrap items-center gap-x-3 gap-y-1 leading-snug first:font-medium"
            >
              <span
                className="grid size-7 shrink-0 place-items-center rounded-full border-2 text-[length:--spacing(3.5)] font-semibold"
                style={{ borderColor: color }}
              >
                {places[at]}
              </span>
              <span className="grow basis-[5rem]">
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
