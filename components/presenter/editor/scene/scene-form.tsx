import {
  Clapperboard,
  MessageCircleQuestion,
  Palette,
  Plus,
  Projector,
  Trash2,
  Type,
  X,
} from 'lucide-react'
import type { ReactElement } from 'react'
import { IconButton } from '@/components/presenter/controls/icon-button'
import { Segments } from '@/components/presenter/controls/inputs'
import { NextSceneField, NumberField, TextField } from '@/components/presenter/editor/form/fields'
import {
  field,
  fieldMark,
  items,
  MistakeNotes,
  narrowed,
  useMistakes,
  type Binding,
} from '@/components/presenter/editor/form/form'
import { ImpactsField, NeedsField } from '@/components/presenter/editor/form/impact-fields'
import { CameraCueField } from '@/components/presenter/editor/look/camera-cue-field'
import { CameraLookField } from '@/components/presenter/editor/look/camera-look-field'
import { LookField } from '@/components/presenter/editor/look/look-field'
import type { QuestionContext } from '@/components/presenter/editor/question/option-list'
import {
  KindPicker,
  QuestionForm,
  QuestionSettings,
} from '@/components/presenter/editor/question/question-form'
import { Button } from '@/components/ui/button'
import { Switch } from '@/components/ui/switch'
import type { DraftQuestion, DraftScene } from '@/lib/authoring/draft'
import { newQuestion } from '@/lib/authoring/edits'
import type { Legend } from '@/lib/protocol/legend'
import { optionColor } from '@/lib/protocol/question-text'
import { Card } from './card'
import type { LookChoices } from './plan-choices'
import { SoundSection } from './sound-section'

// Floats, since a grid cannot let two columns fill at their own pace and still fold into this order.
const MAIN = '@4xl:float-left @4xl:clear-left @4xl:w-[calc(100%-23.5rem)]'
const SIDE = '@4xl:float-right @4xl:clear-right @4xl:w-90'

interface SceneFormProps {
  scene: Binding<DraftScene>
  context: QuestionContext
  targets: LookChoices
  isLast: boolean
}

export function SceneForm({ scene, context, targets, isLast }: SceneFormProps): ReactElement {
  return (
    <div className="flow-root *:mb-4">
      <div className={MAIN}>
        <Card icon={Type} title="Text">
          <div className="grid gap-4 @xl:grid-cols-2">
            <TextField
              label="Text on the phones"
              placeholder="A line or two, so that people still look up"
              multiline
              text={field(scene, 'text')}
            />
            <TextField
              label="Notes for the presenter"
              placeholder="Nobody else sees these"
              multiline
              text={field(scene, 'notes')}
            />
          </div>
        </Card>
      </div>
      <div className={SIDE}>
        <Card icon={Projector} title="On the dome">
          <LookField cues={field(scene, 'cues')} plan={context.plan} />
          <CameraCueField cues={field(scene, 'cues')} />
          <CameraLookField look={field(scene, 'look')} targets={targets} />
          <ImpactsField label="Figures" impacts={field(scene, 'impacts')} />
          <Switch
            label="Lobby"
            hint="Shows how to join, and who has."
            on={scene.value.lobby}
            onSwitch={field(scene, 'lobby').set}
          />
        </Card>
      </div>
      <div className={`${MAIN} flex flex-col gap-4`}>
        <div {...fieldMark([...scene.path, 'question'])}>
          <QuestionSection question={field(scene, 'question')} context={context} />
        </div>
        <SoundSection scene={scene} />
      </div>
      <div className={`${SIDE} flex flex-col gap-4`}>
        <Card icon={Clapperboard} title="Moving on">
          <div className="grid gap-4 @md:grid-cols-2">
            <NextSceneField
              label="The scene that follows"
              usual={isLast ? 'None: the show ends' : 'The next in the list'}
              next={field(scene, 'next')}
              scenes={context.scenes}
            />
            <NumberField
              label="Duration"
              unit="seconds"
              whenEmpty="Not set"
              hint="An exhibit moves on after it. For you it is a guide."
              number={field(scene, 'duration')}
            />
          </div>
          <NeedsField needs={field(scene, 'needs')} />
        </Card>
        <div {...fieldMark([...scene.path, 'legend'])}>
          <LegendSection legend={field(scene, 'legend')} />
        </div>
      </div>
    </div>
  )
}

interface QuestionSectionProps {
  question: Binding<DraftQuestion | undefined>
  context: QuestionContext
}

function QuestionSection({ question, context }: QuestionSectionProps): ReactElement {
  const asked = question.value && narrowed(question, question.value)
  const remove = asked && (
    <IconButton icon={Trash2} label="Remove the question" onClick={() => question.set(undefined)} />
  )
  return (
    <Card icon={MessageCircleQuestion} title="Question" action={remove}>
      <KindPicker
        current={asked?.value.kind}
        onPick={(kind) => question.set(newQuestion(kind, question.value))}
      />
      {asked && (
        <>
          <QuestionForm question={asked} context={context} />
          <hr className="border-line/70" />
          <QuestionSettings question={asked} />
        </>
      )}
    </Card>
  )
}

type Stop = Legend['stops'][number]

const STYLES = [
  { value: 'swatches', text: 'Separate colours' },
  { value: 'ramp', text: 'A blend' },
] as const

const newStop = (index: number): Stop => ({ color: optionColor({}, index), label: '' })

function LegendSection({ legend }: { legend: Binding<Legend | undefined> }): ReactElement {
  if (legend.value) {
    const remove = (
      <IconButton icon={Trash2} label="Remove the legend" onClick={() => legend.set(undefined)} />
    )
    return (
      <Card icon={Palette} title="Legend" action={remove}>
        <LegendFields legend={narrowed(legend, legend.value)} />
      </Card>
    )
  }

  const add = (): void => legend.set({ title: '', kind: 'swatches', stops: [0, 1].map(newStop) })
  return (
    <Card
      icon={Palette}
      title="Legend"
      action={<IconButton icon={Plus} label="Write a legend" onClick={add} />}
    >
      <p className="-mt-1 text-sm text-muted">
        The city’s layers bring their own. Write one to explain other colours.
      </p>
    </Card>
  )
}

function LegendFields({ legend }: { legend: Binding<Legend> }): ReactElement {
  const stops = field(legend, 'stops')
  const kind = field(legend, 'kind')
  return (
    <>
      <TextField label="Legend title" text={field(legend, 'title')} />
      <Segments label="Style" choices={STYLES} current={kind.value} onPick={kind.set} />
      <ol className="flex flex-col gap-2">
        {items(stops).map((stop, index) => (
          <StopRow
            key={index}
            stop={stop}
            name={`colour ${index + 1}`}
            onDelete={() => stops.set(stops.value.filter((_, at) => at !== index))}
          />
        ))}
      </ol>
      <Button
        tone="quiet"
        className="-my-2 -ms-2 self-start"
        onClick={() => stops.set([...stops.value, newStop(stops.value.length)])}
      >
        <Plus className="size-4" />
        Add a colour
      </Button>
      <TextField label="Caveat" placeholder="Such as “An estimate”" text={field(legend, 'note')} />
    </>
  )
}

interface StopRowProps {
  stop: Binding<Stop>
  name: string
  onDelete: () => void
}

function StopRow({ stop, name, onDelete }: StopRowProps): ReactElement {
  const color = field(stop, 'color')
  return (
    <li>
      <div className="flex items-start gap-2">
        <span
          className="size-11 shrink-0 rounded-xl border-8 border-night ring-1 ring-line outline-glow has-focus-visible:outline-2"
          style={{ backgroundColor: color.value }}
        >
          <input
            type="color"
            aria-label={`Pick ${name}`}
            value={color.value}
            onChange={(event) => color.set(event.target.value, color.path)}
            className="-m-2 size-11 cursor-pointer opacity-0"
          />
        </span>
        <TextField
          label={`Meaning of ${name}`}
          bare
          placeholder="What it means"
          text={field(stop, 'label')}
          className="flex-1"
        />
        <IconButton
          icon={X}
          label={`Delete ${name}`}
          className="-ms-1 -me-2.5"
          onClick={onDelete}
        />
      </div>
      <MistakeNotes mistakes={useMistakes(color.path)} />
    </li>
  )
}
