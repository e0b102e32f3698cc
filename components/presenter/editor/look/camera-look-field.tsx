import type { ReactElement } from 'react'
import {
  NumberField,
  SelectField,
  type SelectChoice,
} from '@/components/presenter/editor/form/fields'
import { field, narrowed, useMistakes, type Binding } from '@/components/presenter/editor/form/form'
import type { LookChoices } from '@/components/presenter/editor/scene/plan-choices'
import { STREET_EYE_M } from '@/components/presenter/picture/camera-moves'
import { impactTitle } from '@/components/presenter/plan/impact-kinds'
import type { DomeFraming } from '@/lib/protocol/camera'
import { IMPACT_NAMES } from '@/lib/protocol/impacts'
import { SIGHTS, type Look, type SightName } from '@/lib/protocol/look'

const NO_TARGET = { change: undefined, question: undefined, impact: undefined, sight: undefined }

const SIGHT_TEXTS: Record<SightName, string> = {
  street: 'A fine street',
  river: 'The river or the harbour',
  towers: 'Among the tallest towers',
}

const STANDS = [
  { value: 'air', text: 'From the air' },
  { value: 'foot', text: 'From its foot' },
] as const

interface CameraLookFieldProps {
  look: Binding<Look | undefined>
  targets: LookChoices
}

function keyOf(look: Look | undefined): string {
  if (!look) return ''
  if (look.sight) return look.sight
  const { change, question, impact } = { ...NO_TARGET, ...look }
  return `${look.at} ${{ plan: '', change, built: question, worst: impact }[look.at]}`
}

function offersOf({ questions, changes }: LookChoices): { look: Look; text: string }[] {
  return [
    { look: { at: 'plan' }, text: 'The whole plan' },
    ...SIGHTS.map((sight) => ({ look: { at: 'plan', sight } as const, text: SIGHT_TEXTS[sight] })),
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
    const manner = Object.entries(value ?? {}).filter(([key]) => !Object.hasOwn(NO_TARGET, key))
    look.set(picked && { ...Object.fromEntries(manner), ...picked })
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

type MannerFields = Pick<Look, 'dome'> &
  Partial<Record<'heading' | 'pitch' | 'orbit' | 'seconds' | 'margin' | 'eye' | 'lookUp', number>>

function Manner({ look }: { look: Binding<Look> }): ReactElement {
  // The angles are plain numbers while they are typed.
  const manner: Binding<MannerFields> = {
    ...look,
    set: (fields, typedAt) => look.set({ ...look.value, ...fields } as Look, typedAt),
  }
  const { sight, eye } = look.value
  const isInAir = !sight && eye === undefined
  const height = field(manner, 'eye')
  return (
    <>
      {!sight && (
        <SelectField
          label="It is seen"
          choices={STANDS}
          current={isInAir ? 'air' : 'foot'}
          onPick={(stand) =>
            manner.set({ eye: stand === 'foot' ? STREET_EYE_M : undefined, lookUp: undefined })
          }
        />
      )}
      <div className="grid grid-cols-3 items-end gap-3">
        <NumberField label="Heading, °" whenEmpty="Same" number={field(manner, 'heading')} />
        {isInAir ? (
          <NumberField label="Pitch, °" whenEmpty="40" number={field(manner, 'pitch')} />
        ) : (
          <>
            {sight ? (
              <NumberField label="Height, m" whenEmpty="Best" number={height} />
            ) : (
              <NumberField label="Height, m" number={narrowed(height, eye ?? STREET_EYE_M)} />
            )}
            <NumberField label="Look up, °" whenEmpty="Best" number={field(manner, 'lookUp')} />
          </>
        )}
        {!sight && (
          <NumberField label="Distance, ×" whenEmpty="1" number={field(manner, 'margin')} />
        )}
        <NumberField label="Orbit, °/s" whenEmpty="Same" number={field(manner, 'orbit')} />
        <NumberField label="Flight, s" whenEmpty="Gentle" number={field(manner, 'seconds')} />
        {isInAir && <DomeFields dome={field(manner, 'dome')} />}
      </div>
    </>
  )
}

/** How a dome takes a camera in the air, as a row of a grid with three columns. */
export function DomeFields({ dome }: { dome: Binding<DomeFraming | undefined> }): ReactElement {
  const framing: Binding<DomeFraming> = {
    value: dome.value ?? {},
    path: dome.path,
    set: (fields, typedAt) =>
      dome.set(
        Object.values(fields).some((value) => value !== undefined) ? fields : undefined,
        typedAt,
      ),
  }
  return (
    <div
      role="group"
      aria-label="On a dome"
      className="col-span-3 grid grid-cols-3 items-end gap-3"
    >
      <NumberField label="Dome scale, ×" whenEmpty="Usual" number={field(framing, 'scale')} />
      <NumberField label="Dome altitude, °" whenEmpty="Usual" number={field(framing, 'altitude')} />
      <NumberField label="Dome pitch, °" whenEmpty="As above" number={field(framing, 'pitch')} />
    </div>
  )
}
