import type { ReactElement } from 'react'
import { inReaderLanguage } from '@/components/ui/reader-language'
import { ScreenHeading } from '@/components/ui/screen-heading'
import { TallyBars } from '@/components/ui/tally-bars'
import type { GuestQuestion } from '@/lib/protocol/guest-state'
import type { OptionView, Tally } from '@/lib/protocol/question-view'
import { strings } from './strings'

const words = strings.result

export function ResultScreen({ question }: { question: GuestQuestion }): ReactElement {
  const { options, tally, answered, answer } = question
  const winner = options.find((option) => option.id === question.winner)
  const noResult = answered === 0 ? words.noAnswers : words.noWinner

  return (
    <div className="my-auto flex animate-rise flex-col gap-7 py-6 short:gap-5 short:py-3">
      <div>
        <p className="mb-2 eyebrow text-glow">{winner ? words.winner : words.closed}</p>
        <ScreenHeading className="text-4xl short:text-3xl">
          {winner ? inReaderLanguage(winner.label) : noResult}
        </ScreenHeading>
        <p dir="auto" className="mt-3 text-muted">
          {inReaderLanguage(question.prompt)}
        </p>
      </div>
      {tally && answered > 0 && (
        <div className="rounded-3xl border border-line bg-panel/70 p-5">
          <TallyBars
            options={mostVotedFirst(options, tally)}
            tally={tally}
            winner={question.winner}
            tag={{ option: answer, text: words.ownPick }}
          />
          <p className="mt-5 text-sm text-muted">{words.total(answered)}</p>
        </div>
      )}
    </div>
  )
}

function mostVotedFirst(options: OptionView[], tally: Tally): OptionView[] {
  return [...options].sort((a, b) => (tally[b.id] ?? 0) - (tally[a.id] ?? 0))
}
