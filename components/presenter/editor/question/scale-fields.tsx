import type { ReactElement } from 'react'
import { field, type Binding } from '@/components/presenter/editor/form/binding'
import { useForm, useMistakes } from '@/components/presenter/editor/form/form-context'
import { NumberField } from '@/components/presenter/editor/form/number-field'
import { SelectField, type Choice } from '@/components/presenter/editor/form/select-field'
import { TextField } from '@/components/presenter/editor/form/text-field'
import { layerName } from '@/components/presenter/picture/layer-names'
import type { DraftOf } from '@/lib/authoring/draft'
import type { Layer } from '@/lib/protocol/layer'
import type { Drive } from '@/lib/protocol/question'

type CropField = Extract<Drive, { target: 'crop' }>['field']
type Movement = 'nothing' | 'sun' | 'opacity' | CropField

const MOVEMENTS: Choice<Movement>[] = [
  { value: 'nothing', text: 'Nothing' },
  { value: 'sun', text: 'The sun' },
  { value: 'opacity', text: 'How strongly a layer shows' },
  { value: 'radius', text: 'The size of a circle of a layer' },
  { value: 'min_u', text: 'A layer’s western edge' },
  { value: 'max_u', text: 'A layer’s eastern edge' },
  { value: 'min_v', text: 'A layer’s northern edge' },
  { value: 'max_v', text: 'A layer’s southern edge' },
]

const DAYLIGHT_HOURS = { min: 6, max: 20, step: 0.5 }

interface ScaleFieldsProps {
  question: Binding<DraftOf<'scale'>>
  layers: Layer[]
}

export function ScaleFields({ question, layers }: ScaleFieldsProps): ReactElement {
  const { city } = useForm()
  const { value } = question
  const { drives } = value
  const layerMistakes = useMistakes([...question.path, 'drives']).map((mistake) => ({
    ...mistake,
    message: layers.length > 0 ? 'Pick a layer.' : 'First give the dome a look with a layer in it.',
  }))

  function move(movement: Movement): void {
    const layer = drives && 'layer' in drives ? drives.layer : (layers.at(-1)?.id ?? '')
    const hours = movement === 'sun' && DAYLIGHT_HOURS
    question.set({ ...value, ...hours, drives: driveFor(movement, layer) })
  }

  return (
    <>
      <div className="grid gap-4 @md:grid-cols-2">
        <SelectField
          label="The room’s answer moves"
          choices={MOVEMENTS}
          current={drives?.target === 'crop' ? drives.field : (drives?.target ?? 'nothing')}
          hint={drives?.target === 'sun' && 'The slider gives the hour of the day.'}
          onPick={move}
        />
        {drives && 'layer' in drives && (
          <SelectField
            label="Layer"
            path={[...question.path, 'drives']}
            choices={layers.map((layer) => ({ value: layer.id, text: layerName(layer, city) }))}
            current={drives.layer}
            otherwise="None"
            mistakes={layerMistakes}
            onPick={(layer) => question.set({ ...value, drives: { ...drives, layer } })}
          />
        )}
      </div>
      <div className="grid grid-cols-2 gap-4 @md:grid-cols-4">
        <NumberField label="Lowest" number={field(question, 'min')} />
        <NumberField label="Highest" number={field(question, 'max')} />
        <NumberField label="Step" number={field(question, 'step')} />
        <TextField label="Unit" placeholder="None" text={field(question, 'unit')} />
        <TextField
          label="Words at the low end"
          placeholder="Such as “Not at all”"
          text={field(question, 'minLabel')}
          className="col-span-2"
        />
        <TextField
          label="Words at the high end"
          placeholder="Such as “Very much”"
          text={field(question, 'maxLabel')}
          className="col-span-2"
        />
      </div>
    </>
  )
}

function driveFor(movement: Movement, layer: string): Drive | undefined {
  if (movement === 'nothing') return undefined
  if (movement === 'sun') return { target: 'sun' }
  if (movement === 'opacity') return { target: 'opacity', layer }
  return { target: 'crop', layer, field: movement }
}
