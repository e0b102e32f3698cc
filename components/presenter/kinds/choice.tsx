import { ChartBarBig } from 'lucide-react'
import type { ReactElement } from 'react'
import { NumberField } from '@/components/presenter/editor/form/fields'
import { field } from '@/components/presenter/editor/form/form'
import { Switch } from '@/components/ui/switch'
import type { QuestionViewOf } from '@/lib/protocol/question-view'
import type { DashboardKind } from './kind'
import { mostVoted, OptionBars, voteShares } from './option-bars'

export const choice: DashboardKind<'choice'> = {
  name: 'Vote',
  Icon: ChartBarBig,
  about: 'Guests pick, and bars grow on the dome.',
  preview({ max, fade }) {
    const pick = max === 1 ? 'Guests pick one.' : `Guests pick up to ${max}.`
    return fade ? `${pick} The city changes as they vote.` : pick
  },
  LiveResults: ChoiceResults,
  PastResults: ChoiceResults,
  leaders: mostVoted,
  offersYesAndNo: true,
  Settings: ({ question }) => (
    <NumberField
      label="Each guest may pick"
      unit={question.value.max === 1 ? 'option' : 'options'}
      whole
      number={field(question, 'max')}
    />
  ),
  Switches: ({ question }) => (
    <Switch
      label="The city follows the vote"
      hint="Each option’s layers and changes fade in with its share of the votes."
      on={question.value.fade}
      onSwitch={field(question, 'fade').set}
    />
  ),
}

function ChoiceResults({ question }: { question: QuestionViewOf<'choice'> }): ReactElement {
  const picksSeveral = question.max > 1
  return (
    <>
      <OptionBars question={question} shares={voteShares(question, picksSeveral)} />
      {picksSeveral && (
        <p className="mt-2 text-xs text-muted">
          Each guest can pick several, so the shares need not add up to 100%.
        </p>
      )}
    </>
  )
}
