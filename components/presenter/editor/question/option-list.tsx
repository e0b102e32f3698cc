import { Circle, CircleCheck, Plus, X } from 'lucide-react'
import { useState, type ReactElement } from 'react'
import { IconButton } from '@/components/presenter/controls/icon-button'
import {
  NextSceneField,
  TextField,
  type SelectChoice,
} from '@/components/presenter/editor/form/fields'
import {
  field,
  fieldMark,
  items,
  MistakeNotes,
  useMistakes,
  type Binding,
} from '@/components/presenter/editor/form/form'
import { LookField, type PlanBefore } from '@/components/presenter/editor/look/look-field'
import type { Movables } from '@/components/presenter/kinds/kind'
import { dashboardKind } from '@/components/presenter/kinds/table'
import { MediaField, PictureButton } from '@/components/presenter/media/media-field'
import { Button } from '@/components/ui/button'
import { Swatch } from '@/components/ui/swatch'
import type { DraftOption, DraftQuestion } from '@/lib/authoring/draft'
import { moved, newOption, withoutOption } from '@/lib/authoring/edits'
import { MAX_OPTIONS } from '@/lib/protocol/question'
import { optionColor } from '@/lib/protocol/question-text'
import { ColorAndOrder, MoreButton } from './row-parts'

/** What a question's form needs to know of where the question is asked. */
export interface QuestionContext extends Movables {
  /** Where an option can lead. */
  scenes: SelectChoice[]
  /** What is cued before an option's own cues. */
  cues: unknown[]
  plan: PlanBefore
}

interface OptionListProps {
  question: Binding<Extract<DraftQuestion, { options: unknown }>>
  context: QuestionContext
}

export function OptionList({ question, context }: OptionListProps): ReactElement {
  const { value } = question
  const { correct } = dashboardKind(value.kind)
  const options = field(question, 'options')
  const [added, setAdded] = useState<string>()
  const noCorrect = useMistakes([...question.path, 'correct']).map((mistake) => ({
    ...mistake,
    message: 'Tick the correct answer.',
  }))

  function add(): void {
    const option = newOption()
    setAdded(option.id)
    options.set([...options.value, option])
  }

  return (
    <div className="flex flex-col gap-1.5">
      <h3 className="text-sm font-medium">Options</h3>
      <ol className="flex flex-col gap-2">
        {items(options).map((option, index) => (
          <OptionRow
            key={option.value.id}
            option={option}
            index={index}
            count={options.value.length}
            context={context}
            isNew={option.value.id === added}
            correct={
              correct && {
                on: correct.of(value) === option.value.id,
                onPick: () => question.set(correct.set(value, option.value.id)),
              }
            }
            onMove={(to) => options.set(moved(options.value, index, to))}
            onDelete={() => question.set(withoutOption(value, index))}
          />
        ))}
      </ol>
      <MistakeNotes mistakes={noCorrect} />
      {options.value.length < MAX_OPTIONS && (
        <Button tone="quiet" className="-ms-2 self-start" onClick={add}>
          <Plus className="size-4" />
          Add an option
        </Button>
      )}
    </div>
  )
}

interface OptionRowProps {
  option: Binding<DraftOption>
  index: number
  count: number
  context: QuestionContext
  isNew: boolean
  /** Only in a kind that has a correct option. */
  correct: { on: boolean; onPick: () => void } | undefined
  onMove: (to: number) => void
  onDelete: () => void
}

function OptionRow(props: OptionRowProps): ReactElement {
  const { option, index, count, context, isNew, correct, onDelete } = props
  const [isOpened, setOpened] = useState(false)
  const hasHiddenMistake = useMistakes(option.path).some(({ path }) => !path.includes('label'))
  const isOpen = isOpened || hasHiddenMistake
  const name = `Option ${index + 1}`

  return (
    <li aria-label={name} {...fieldMark(option.path)} className="flex flex-col gap-2">
      <div className="flex items-start">
        <span className="flex h-11 items-center pe-3">
          <Swatch color={optionColor(option.value, index)} />
        </span>
        <TextField
          label={name}
          bare
          text={field(option, 'label')}
          placeholder={name}
          hint={!isOpen && outcomeOf(option.value, context)}
          autoFocus={isNew}
          className="me-1 flex-1"
        />
        <PictureButton of={name} name={field(option, 'picture')} />
        {correct && (
          <IconButton
            icon={correct.on ? CircleCheck : Circle}
            label={`${name} is correct`}
            aria-pressed={correct.on}
            className="aria-pressed:text-good!"
            onClick={correct.onPick}
          />
        )}
        <MoreButton about={name} isOpen={isOpen} onToggle={() => setOpened(!isOpen)} />
        <IconButton
          icon={X}
          label={`Delete ${name.toLowerCase()}`}
          disabled={count === 1}
          className="-me-2.5"
          onClick={onDelete}
        />
      </div>
      {isOpen && <OptionDetails {...props} />}
    </li>
  )
}

function OptionDetails(props: OptionRowProps): ReactElement {
  const { option, index, count, context, onMove } = props
  return (
    <div className="@container ms-6 mb-2 flex flex-col gap-4 rounded-xl border border-line/70 bg-raised/40 p-4">
      <MediaField label="Picture" kinds={['picture']} name={field(option, 'picture')} />
      <div className="flex flex-col gap-2">
        <h4 className="text-sm font-medium">If it wins, the dome shows</h4>
        <LookField cues={field(option, 'cues')} before={context.cues} plan={context.plan} />
      </div>
      {context.scenes.length > 0 && (
        <NextSceneField
          label="If it wins, go to"
          usual="Wherever this scene leads"
          next={field(option, 'next')}
          scenes={context.scenes}
        />
      )}
      <ColorAndOrder noun="option" color={field(option, 'color')} {...{ index, count, onMove }} />
    </div>
  )
}

function outcomeOf({ cues, next }: DraftOption, { scenes }: QuestionContext): string {
  const scene = scenes.find(({ value }) => value === next)
  const outcomes = [cues.length > 0 && 'Changes the dome', scene && `Leads to ${scene.text}`]
  return outcomes.filter(Boolean).join(' · ')
}
