import type { ReactElement } from 'react'
import { Hint } from '@/components/presenter/controls/group'
import { OptionResults } from '@/components/presenter/question/option-results'
import { PlaceResults } from '@/components/presenter/question/place-results'
import { ScaleResults } from '@/components/presenter/question/scale-results'
import type { AudienceSummary } from '@/lib/protocol/results'

type PastResultProps = AudienceSummary['rounds'][number] & { token: string }

export function PastResult({ question, sameCity, token }: PastResultProps): ReactElement {
  switch (question.kind) {
    case 'choice':
    case 'quiz':
    case 'rank':
      return <OptionResults question={question} />
    case 'scale':
      return <ScaleResults question={question} />
    case 'place':
      if (sameCity) return <PlaceResults question={question} token={token} />
      return <Hint>This was asked over another city. The downloads have its coordinates.</Hint>
    case 'words':
      return (
        <ul aria-label="Words" className="flex flex-wrap gap-2">
          {question.cloud?.map(({ text, count }) => (
            <li key={text} className="rounded-full bg-raised px-3.5 py-1.5 font-medium">
              <bdi>{text}</bdi> <span className="text-sm text-muted">{count}</span>
            </li>
          ))}
        </ul>
      )
  }
}
