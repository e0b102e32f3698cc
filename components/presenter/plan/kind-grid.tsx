import type { ReactElement } from 'react'
import { CHANGE_COLORS } from '@/lib/plan/colors'
import type { ChangeKind } from '@/lib/protocol/plan'
import { CHANGE_KINDS } from './change-kinds'

const KINDS = Object.keys(CHANGE_KINDS) as ChangeKind[]

interface KindGridProps {
  label: string
  /** The one in hand, or `null` for none. Without it the buttons act at once and hold nothing. */
  current?: ChangeKind | null
  disabled?: boolean
  onPick: (kind: ChangeKind) => void
}

export function KindGrid({ label, current, disabled, onPick }: KindGridProps): ReactElement {
  return (
    <div role="group" aria-label={label} className="grid grid-cols-5 gap-1">
      {KINDS.map((kind) => (
        <button
          key={kind}
          type="button"
          disabled={disabled}
          aria-pressed={current === undefined ? undefined : kind === current}
          onClick={() => onPick(kind)}
          className="flex h-13 cursor-pointer touch-manipulation flex-col items-center justify-center gap-1 rounded-xl border border-line/70 text-xs font-medium text-muted -outline-offset-2 transition not-disabled:hover:border-muted/50 not-disabled:hover:text-ink disabled:cursor-default disabled:opacity-40 aria-pressed:border-glow! aria-pressed:bg-glow/12 aria-pressed:text-ink"
        >
          <KindIcon kind={kind} />
          {CHANGE_KINDS[kind].name}
        </button>
      ))}
    </div>
  )
}

export function KindIcon({ kind, color }: { kind: ChangeKind; color?: string }): ReactElement {
  const { Icon } = CHANGE_KINDS[kind]
  return <Icon className="size-4.5 shrink-0" style={{ color: color ?? CHANGE_COLORS[kind] }} />
}
