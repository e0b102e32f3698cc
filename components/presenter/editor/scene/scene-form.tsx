import { Clapperboard, MessageCircleQuestion, Projector, Trash2, Type } from 'lucide-react'
import type { ReactElement } from 'react'
import { IconButton } from '@/components/presenter/controls/icon-button'
import { field, narrowed, type Binding } from '@/components/presenter/editor/form/binding'
import { Card } from '@/components/presenter/editor/form/card'
import { fieldMark } from '@/components/presenter/editor/form/find-field'
import { NextSceneField } from '@/components/presenter/editor/form/next-scene-field'
import { NumberField } from '@/components/presenter/editor/form/number-field'
import { TextField } from '@/components/presenter/editor/form/text-field'
import { LookField } from '@/components/presenter/editor/look/look-field'
import type { Surroundings } from '@/components/presenter/editor/question/option-list'
import {
  KindPicker,
  QuestionForm,
  QuestionSettings,
} from '@/components/presenter/editor/question/question-form'
import { Switch } from '@/components/ui/switch'
import type { DraftQuestion, DraftScene } from '@/lib/authoring/draft'
import { newQuestion } from '@/lib/authoring/edits'
import { LegendCard } from './legend-card'

// Floats, since a grid cannot let two columns fill at their own pace and still fold into this order.
const MAIN = '@4xl:float-left @4xl:clear-left @4xl:w-[calc(100%-23.5rem)]'
const SIDE = '@4xl:float-right @4xl:clear-right @4xl:w-90'

interface SceneFormProps {
  scene: Binding<DraftScene>
  surroundings: Surroundings
  isLast: boolean
}

export function SceneForm({ scene, surroundings, isLast }: SceneFormProps): ReactElement {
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
          <LookField cues={field(scene, 'cues')} />
          <Switch
            label="Lobby"
            hint="Shows how to join, and who has."
            on={scene.value.lobby}
            onSwitch={field(scene, 'lobby').set}
          />
        </Card>
      </div>
      <div className={MAIN} {...fieldMark([...scene.path, 'question'])}>
        <QuestionCard question={field(scene, 'question')} surroundings={surroundings} />
      </div>
      <div className={`${SIDE} flex flex-col gap-4`}>
        <Card icon={Clapperboard} title="Moving on">
          <div className="grid gap-4 @md:grid-cols-2">
            <NextSceneField
              label="The scene that follows"
              usual={isLast ? 'None: the show ends' : 'The next in the list'}
              next={field(scene, 'next')}
              scenes={surroundings.scenes}
            />
            <NumberField
              label="Duration"
              unit="seconds"
              whenEmpty="Not set"
              hint="An exhibit moves on after it. For you it is a guide."
              number={field(scene, 'duration')}
            />
          </div>
        </Card>
        <div {...fieldMark([...scene.path, 'legend'])}>
          <LegendCard legend={field(scene, 'legend')} />
        </div>
      </div>
    </div>
  )
}

interface QuestionCardProps {
  question: Binding<DraftQuestion | undefined>
  surroundings: Surroundings
}

function QuestionCard({ question, surroundings }: QuestionCardProps): ReactElement {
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
          <QuestionForm question={asked} surroundings={surroundings} />
          <hr className="border-line/70" />
          <QuestionSettings question={asked} />
        </>
      )}
    </Card>
  )
}
