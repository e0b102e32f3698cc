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
import type { Mistake } from '@/lib/authoring/mistake'
import type { Drive } from '@/lib/protocol/question'
import { formatScaleValue } from '@/lib/protocol/question-text'
import type { QuestionViewOf } from '@/lib/protocol/question-view'
import type { DashboardKind, KindFieldsProps, Movables } from './kind'

const DRIVEN: Record<Drive['target'], string> = {
  sun: 'the sun',
  opacity: 'a layer',
  crop: 'a layer',
  height: 'a height in the plan',
  level: 'the water level',
  rain: 'the rain',
}

export const scale: DashboardKind<'scale'> = {
  name: 'Slider',
  Icon: SlidersHorizontal,
  about: 'Guests slide, which can move the sun, a layer, a height or the water.',
  preview({ min, max, drives }) {
    const slide = `Guests set a slider from ${min} to ${max}.`
    if (!drives) return slide
    return `${slide} The median moves ${DRIVEN[drives.target]}.`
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
  { value: 'height', text: 'The height of something built' },
  { value: 'level', text: 'The water level' },
  { value: 'rain', text: 'The rain' },
  { value: 'opacity', text: 'How strongly a layer shows' },
  { value: 'radius', text: 'The size of a circle of a layer' },
  { value: 'min_u', text: 'A layer’s western edge' },
  { value: 'max_u', text: 'A layer’s eastern edge' },
  { value: 'min_v', text: 'A layer’s northern edge' },
  { value: 'max_v', text: 'A layer’s southern edge' },
]

/** Where the number itself is what moves: a range to start from, and what it means. */
const MEASURES: Partial<Record<Movement, { range: object; hint: string }>> = {
  sun: {
    range: { min: 6, max: 20, step: 0.5, unit: '' },
    hint: 'The slider gives the hour of the day.',
  },
  height: { range: { min: 10, max: 150, step: 5, unit: 'm' }, hint: 'The slider gives metres.' },
  level: {
    range: { min: 0, max: 4, step: 0.25, unit: 'm' },
    hint: 'The slider gives the rise in metres.',
  },
  rain: { range: { min: 0, max: 150, step: 5, unit: 'mm' }, hint: 'The slider gives millimetres.' },
}

function ScaleFields(props: KindFieldsProps<'scale'> & Movables): ReactElement {
  const { question, layers, changes } = props
  const { city } = useForm()
  const { value } = question
  const { drives } = value
  const movement = drives?.target === 'crop' ? drives.field : (drives?.target ?? 'nothing')
  const driveMistakes = useMistakes([...question.path, 'drives'])
  const worded = (message: string): Mistake[] =>
    driveMistakes.map((mistake) => ({ ...mistake, message }))

  function move(movement: Movement): void {
    const layer = drives && 'layer' in drives ? drives.layer : (layers.at(-1)?.id ?? '')
    const drive = driveFor(movement, layer, changes[0]?.value ?? '')
    question.set({ ...value, ...MEASURES[movement]?.range, drives: drive })
  }

  return (
    <>
      <div className="grid gap-4 @md:grid-cols-2">
        <SelectField
          label="The room’s answer moves"
          choices={MOVEMENTS}
          current={movement}
          hint={MEASURES[movement]?.hint}
          onPick={move}
        />
        {drives && 'layer' in drives && (
          <SelectField
            label="Layer"
            path={[...question.path, 'drives']}
            choices={layers.map((layer) => ({ value: layer.id, text: layerName(layer, city) }))}
            current={drives.layer}
            otherwise="None"
            mistakes={worded(
              layers.length > 0
                ? 'Pick a layer.'
                : 'First give the dome a look with a layer in it.',
            )}
            onPick={(layer) => question.set({ ...value, drives: { ...drives, layer } })}
          />
        )}
        {drives?.target === 'height' && (
          <SelectField
            label="Whose height"
            path={[...question.path, 'drives']}
            choices={changes}
            current={drives.change}
            otherwise={drives.change || 'None'}
            mistakes={worded(
              changes.length > 0
                ? 'Pick something that has a height.'
                : 'First build a building or a wall, or let the audience build one.',
            )}
            onPick={(change) => question.set({ ...value, drives: { ...drives, change } })}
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

function driveFor(movement: Movement, layer: string, change: string): Drive | undefined {
  if (movement === 'nothing') return undefined
  if (movement === 'sun') return { target: 'sun' }
  if (movement === 'opacity') return { target: 'opacity', layer }
  if (movement === 'level' || movement === 'rain') return { target: movement }
  if (movement === 'height') return { target: 'height', change }
  return { target: 'crop', layer, field: movement }
}
