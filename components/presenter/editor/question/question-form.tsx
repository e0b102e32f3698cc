import type { ReactElement, ReactNode } from 'react'
import { field, narrowed, type Binding } from '@/components/presenter/editor/form/binding'
import { NumberField } from '@/components/presenter/editor/form/number-field'
import { TextField } from '@/components/presenter/editor/form/text-field'
import { Switch } from '@/components/ui/switch'
import type { DraftQuestion } from '@/lib/authoring/draft'
import { OptionList } from './option-list'
import { ScaleFields } from './scale-fields'
import type { Surroundings } from './surroundings'

interface QuestionFormProps {
  question: Binding<DraftQuestion>
  surroundings: Surroundings
}

/** What every question of its kind needs. */
export function QuestionForm({ question, surroundings }: QuestionFormProps): ReactElement {
  const { value } = question
  return (
    <>
      <TextField
        label="What do you ask?"
        text={field(question, 'prompt')}
        placeholder="Write the question"
      />
      {'options' in value && (
        <OptionList question={narrowed(question, value)} surroundings={surroundings} />
      )}
      {value.kind === 'scale' && (
        <ScaleFields question={narrowed(question, value)} layers={surroundings.layers} />
      )}
    </>
  )
}

/** What has a sensible default. */
export function QuestionSettings({ question }: { question: Binding<DraftQuestion> }): ReactElement {
  const { value } = question
  const limit = { label: 'Time limit', unit: 'seconds' }

  return (
    <div className="grid gap-4 @md:grid-cols-2">
      {value.kind === 'quiz' ? (
        <NumberField {...limit} number={field(narrowed(question, value), 'seconds')} />
      ) : (
        <NumberField {...limit} number={field(question, 'seconds')} whenEmpty="None" />
      )}
      {settingOfKind(question)}
      <div className="col-span-full flex flex-col gap-2">
        {value.kind === 'choice' && (
          <Switch
            label="The city follows the vote"
            hint="Each option’s layers fade in with its share of the votes."
            on={value.fade}
            onSwitch={(fade) => question.set({ ...value, fade })}
          />
        )}
        <Switch
          label="Hide the results"
          hint="Only you see them, until you reveal them."
          on={value.hidden}
          onSwitch={(hidden) => question.set({ ...value, hidden })}
        />
      </div>
    </div>
  )
}

function settingOfKind(question: Binding<DraftQuestion>): ReactNode {
  const { value } = question
  switch (value.kind) {
    case 'choice':
      return (
        <NumberField
          label="Each guest may pick"
          unit={value.max === 1 ? 'option' : 'options'}
          whole
          number={field(narrowed(question, value), 'max')}
        />
      )
    case 'quiz':
      return (
        <TextField
          label="Explanation"
          placeholder="Shown with the answer"
          text={field(narrowed(question, value), 'explanation')}
        />
      )
    case 'words':
      return (
        <NumberField
          label="Longest answer"
          unit="characters"
          whole
          number={field(narrowed(question, value), 'maxLength')}
        />
      )
    default:
      return null
  }
}
