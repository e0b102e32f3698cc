import type { ReactElement, ReactNode } from 'react'
import { impactTitle, needTitle } from '@/components/presenter/plan/impact-kinds'
import { IMPACT_NAMES, type ImpactName } from '@/lib/protocol/impacts'
import { CityNeed } from '@/lib/protocol/show-file'
import { fieldMark, MistakeNotes, useMistakes, type Binding } from './form'

interface ImpactsFieldProps {
  label: string
  impacts: Binding<ImpactName[] | undefined>
  /** What having no list means, where that is not the same as an empty one. */
  usual?: string | undefined
}

export function ImpactsField({ label, impacts, usual }: ImpactsFieldProps): ReactElement {
  const isUsual = impacts.value === undefined
  return (
    <ChipList
      label={label}
      list={impacts}
      all={IMPACT_NAMES}
      titleOf={impactTitle}
      keepsEmpty={usual !== undefined}
    >
      {usual && (
        <Chip text={usual} on={isUsual} onToggle={() => impacts.set(isUsual ? [] : undefined)} />
      )}
    </ChipList>
  )
}

export function NeedsField({ needs }: { needs: Binding<CityNeed[] | undefined> }): ReactElement {
  return (
    <ChipList
      label="Pass it over on a city that lacks"
      list={needs}
      all={CityNeed.options}
      titleOf={needTitle}
    />
  )
}

interface ChipListProps<Name extends string> {
  label: string
  list: Binding<Name[] | undefined>
  all: readonly Name[]
  titleOf: (name: Name) => string
  keepsEmpty?: boolean
  /** Goes before the others. */
  children?: ReactNode
}

/** The list keeps the order that they were picked in, which is the order on the dome. */
function ChipList<Name extends string>(props: ChipListProps<Name>): ReactElement {
  const { label, list, all, titleOf, keepsEmpty, children } = props
  const picked = list.value ?? []

  function toggle(name: Name): void {
    const next = picked.includes(name) ? picked.filter((each) => each !== name) : [...picked, name]
    list.set(next.length > 0 || keepsEmpty ? next : undefined)
  }

  return (
    <div
      role="group"
      aria-label={label}
      {...fieldMark(list.path)}
      className="flex flex-col gap-1.5"
    >
      <p className="text-sm font-medium">{label}</p>
      <div className="flex flex-wrap gap-1.5">
        {children}
        {all.map((name) => (
          <Chip
            key={name}
            text={titleOf(name)}
            on={picked.includes(name)}
            onToggle={() => toggle(name)}
          />
        ))}
      </div>
      <MistakeNotes mistakes={useMistakes(list.path)} />
    </div>
  )
}

function Chip(props: { text: string; on: boolean; onToggle: () => void }): ReactElement {
  return (
    <button
      type="button"
      aria-pressed={props.on}
      onClick={props.onToggle}
      className="h-9 cursor-pointer touch-manipulation rounded-full border border-line px-3 text-sm text-muted transition hover:border-muted/50 hover:text-ink aria-pressed:border-glow/60 aria-pressed:bg-glow/8 aria-pressed:text-glow"
    >
      {props.text}
    </button>
  )
}
