import type { ReactElement } from 'react'
import { NumberField, TextField } from '@/components/presenter/editor/form/fields'
import { field, narrowed, type Binding } from '@/components/presenter/editor/form/form'
import { ImpactsField } from '@/components/presenter/editor/form/impact-fields'
import { dashboardKind, QUESTION_KINDS } from '@/components/presenter/kinds/table'
import { MediaField } from '@/components/presenter/media/media-field'
import { Switch } from '@/components/ui/switch'
import type { DraftQuestion } from '@/lib/authoring/draft'
import { authoringKind } from '@/lib/authoring/kinds'
import type { QuestionKind } from '@/lib/protocol/question'
import { OptionList, type QuestionContext } from './option-list'

const CHOICES = QUESTION_KINDS.map((kind) => ({ kind, ...dashboardKind(kind) }))

interface KindPickerProps {
  current: QuestionKind | undefined
  onPick: (kind: QuestionKind) => void
}

export function KindPicker({ current, onPick }: KindPickerProps): ReactElement {
  return (
    <div className="flex flex-col gap-2">
      <div
        role="group"
        aria-label="Kind of question"
        className="grid grid-cols-4 gap-1.5 @md:grid-cols-7"
      >
        {CHOICES.map(({ kind, name, Icon, about }) => (
          <button
            key={kind}
            type="button"
            title={about}
            aria-pressed={kind === current}
            onClick={() => kind !== current && onPick(kind)}
            className="flex h-17 cursor-pointer touch-manipulation flex-col items-center justify-center gap-1.5 rounded-xl border border-line text-sm font-medium text-muted transition hover:border-muted/50 hover:text-ink aria-pressed:border-glow/60 aria-pressed:bg-glow/8 aria-pressed:text-glow"
          >
            <Icon className="size-5" />
            {name}
          </button>
        ))}
      </div>
      <p className="text-[0.8125rem] text-muted">
        {current
          ? dashboardKind(current).about
          : 'Pick a kind to ask the audience something in this scene.'}
      </p>
    </div>
  )
}

interface QuestionFormProps {
  question: Binding<DraftQuestion>
  context: QuestionContext
}

/** The fields that must be filled in. */
export function QuestionForm({ question, context }: QuestionFormProps): ReactElement {
  const { value } = question
  const { Fields } = dashboardKind(value.kind)
  return (
    <>
      <TextField
        label="What do you ask?"
        text={field(question, 'prompt')}
        placeholder="Write the question"
      />
      <MediaField
        label="Picture of the question"
        bare
        kinds={['picture']}
        name={field(question, 'picture')}
      />
      {'options' in value && <OptionList question={narrowed(question, value)} context={context} />}
      {Fields && <Fields question={question} layers={context.layers} changes={context.changes} />}
    </>
  )
}

/** The fields that have a sensible default. */
export function QuestionSettings({ question }: { question: Binding<DraftQuestion> }): ReactElement {
  const { value } = question
  const { Settings, Switches, hasUsualImpacts } = dashboardKind(value.kind)
  const seconds = field(question, 'seconds')
  const limit = { label: 'Time limit', unit: 'seconds' }

  return (
    <div className="grid gap-4 @md:grid-cols-2">
      {authoringKind(value.kind).isTimed && seconds.value !== undefined ? (
        <NumberField {...limit} number={narrowed(seconds, seconds.value)} />
      ) : (
        <NumberField {...limit} number={seconds} whenEmpty="None" />
      )}
      {Settings && <Settings question={question} />}
      <div className="col-span-full flex flex-col gap-2">
        {Switches && <Switches question={question} />}
        <Switch
          label="Hide the results"
          hint="Only you see them, until you reveal them."
          on={value.hidden}
          onSwitch={(hidden) => question.set({ ...value, hidden })}
        />
      </div>
      <div className="col-span-full">
        <ImpactsField
          label="Figures that show what the result did"
          impacts={field(question, 'impacts')}
          usual={hasUsualImpacts ? 'Those that suit it' : undefined}
        />
      </div>
    </div>
  )
}
