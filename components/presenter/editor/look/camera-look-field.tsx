import type { ReactElement } from 'react'
import {
  NumberField,
  SelectField,
  type SelectChoice,
} from '@/components/presenter/editor/form/fields'
import { field, narrowed, useMistakes, type Binding } from '@/components/presenter/editor/form/form'
import type { LookChoices } from '@/components/presenter/editor/scene/plan-choices'
import { impactTitle } from '@/components/presenter/plan/impact-kinds'
import { IMPACT_NAMES } from '@/lib/protocol/impacts'
import type { Look } from '@/lib/protocol/look'

const NO_TARGET = { change: undefined, question: undefined, impact: undefined }

interface CameraLookFieldProps {
  look: Binding<Look | undefined>
  targets: LookChoices
}

function keyOf(look: Look | undefined): string {
  if (!look) return ''
  const { change, question, impact } = { ...NO_TARGET, ...look }
  return `${look.at} ${{ plan: '', change, built: question, worst: impact }[look.at]}`
}

function offersOf({ questions, changes }: LookChoices): { look: Look; text: string }[] {
  return [
    { look: { at: 'plan' }, text: 'The whole plan' },
    ...questions.map(({ value, text }) => ({
      look: { at: 'built', question: value } as const,
      text: `All that was built in ${text}`,
    })),
    ...IMPACT_NAMES.map((impact) => ({
      look: { at: 'worst', impact } as const,
      text:
        impact === 'homes' ? 'Where most people live' : `Where it is worst: ${impactTitle(impact)}`,
    })),
    ...changes.map(({ value, text }) => ({ look: { at: 'change', change: value } as const, text })),
  ]
}

/** Where the camera goes after the cues, for a place that only the city or the audience will decide. */
export function CameraLookField({ look, targets }: CameraLookFieldProps): ReactElement {
  const { value } = look
  const offers = offersOf(targets)
  const choices: SelectChoice[] = offers.map(({ look, text }) => ({ value: keyOf(look), text }))
  const mistakes = useMistakes(look.path).filter(({ path }) =>
    Object.hasOwn(NO_TARGET, path.at(-1) ?? ''),
  )

  function pick(key: string): void {
    const picked = offers.find((offer) => keyOf(offer.look) === key)?.look
    look.set(picked && { ...value, ...NO_TARGET, ...picked })
  }

  return (
    <div className="flex flex-col gap-3">
      <SelectField
        label="Then the camera goes to"
        path={look.path}
        choices={[{ value: '', text: 'Nowhere else' }, ...choices]}
        current={keyOf(value)}
        otherwise={mistakes.length > 0 ? 'Something that is missing' : keyOf(value)}
        mistakes={mistakes}
        onPick={pick}
      />
      {value && <Manner look={narrowed(look, value)} />}
    </div>
  )
}

type MannerFields = Partial<Record<'heading' | 'pitch' | 'orbit' | 'seconds' | 'margin', number>>

function Manner({ look }: { look: Binding<Look> }): ReactElement {
  // The angles are plain numbers while they are typed.
  const manner: Binding<MannerFields> = {
    ...look,
    set: (fields, typedAt) => look.set({ ...look.value, ...fields } as Look, typedAt),
  }
  return (
    <div className="grid grid-cols-3 gap-3">
      <NumberField label="Heading, °" whenEmpty="Same" number={field(manner, 'heading')} />
      <NumberField label="Pitch, °" whenEmpty="40" number={field(manner, 'pitch')} />
      <NumberField label="Distance, ×" whenEmpty="1" number={field(manner, 'margin')} />
      <NumberField label="Orbit, °/s" whenEmpty="Same" number={field(manner, 'orbit')} />
      <NumberField label="Flight, s" whenEmpty="Gentle" number={field(manner, 'seconds')} />
    </div>
  )
}
