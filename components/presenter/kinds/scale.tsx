import { SlidersHorizontal } from 'lucide-react'
import type { ReactElement } from 'react'
import {
  NumberField,
  SelectField,
  TextField,
  type SelectChoice,
} from '@/components/presenter/editor/form/fields'
import { field, useForm, useMistakes } from '@/components/presenter/editor/form/form'
import { percent } from '@/components/presenter/format'
import { layerName } from '@/components/presenter/picture/layer-types'
import { inReaderLanguage } from '@/components/ui/reader-language'
import type { Layer } from '@/lib/protocol/layer'
import type { Drive } from '@/lib/protocol/question'
import { formatScaleValue } from '@/lib/protocol/question-text'
import type { QuestionViewOf } from '@/lib/protocol/question-view'
import type { DashboardKind, KindFieldsProps } from './kind'

export const scale: DashboardKind<'scale'> = {
  name: 'Slider',
  Icon: SlidersHorizontal,
  about: 'Guests slide, which can move the sun or a layer.',
  preview({ min, max, drives }) {
    const slide = `Guests set a slider from ${min} to ${max}.`
    if (!drives) return slide
    return `${slide} The median moves ${drives.target === 'sun' ? 'the sun' : 'a layer'}.`
  },
  LiveResults: ScaleResults,
  PastResults: ScaleResults,
  Fields: ScaleFields,
}

function ScaleResults({ question }: { question: QuestionViewOf<'scale'> }): ReactElement {
  const { min, max, minLabel, maxLabel } = question
  const { median = null, counts = [] } = question.spread ?? {}
  const tallest = Math.max(1, ...counts)
  const format = (value: number): string => formatScaleValue(question, value, navigator.languages)
  // The first and last bins are centred on the ends of the scale.
  const placeOf = (value: number): number =>
    (((value - min) / (max - min)) * (counts.length - 1) + 0.5) / counts.length

  return (
    <div className="text-sm text-muted">
      <p>
        Median{' '}
        <bdi className="ms-1 font-display text-2xl font-medium text-glow">
          {median === null ? '–' : format(median)}
        </bdi>
      </p>
      <div
        role="img"
        aria-label="The spread of the answers"
        className="relative mt-1 flex h-20 items-end border-b border-line roomy:h-40"
      >
        {counts.map((count, bin) => (
          <span
            key={bin}
            className="mx-px flex-1 rounded-t-md bg-sky-400/55 transition-[height] duration-300"
            style={{ height: percent(count / tallest) }}
          />
        ))}
        {median !== null && (
          <span
            className="absolute -inset-y-1 w-0.5 -translate-x-1/2 rounded-full bg-glow transition-[left] duration-300"
            style={{ left: percent(placeOf(median)) }}
          />
        )}
      </div>
      <div className="mt-2 flex justify-between gap-4">
        <p>
          <bdi className="text-ink">{format(min)}</bdi> <bdi>{inReaderLanguage(minLabel)}</bdi>
        </p>
        <p className="text-end">
          <bdi>{inReaderLanguage(maxLabel)}</bdi> <bdi className="text-ink">{format(max)}</bdi>
        </p>
      </div>
    </div>
  )
}

type CropField = Extract<Drive, { target: 'crop' }>['field']
type Movement = 'height' | 'level' | 'rain' | 'nothing' | 'sun' | 'opacity' | CropField

const MOVEMENTS: SelectChoice<Movement>[] = [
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

function ScaleFields({
  question,
  layers,
}: KindFieldsProps<'scale'> & { layers: Layer[] }): ReactElement {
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
  if (movement === 'level' || movement === 'rain') return { target: movement }
  if (movement === 'height') return { target: 'height', change: '' }
  return { target: 'crop', layer, field: movement }
}
