import type { ReactElement } from 'react'
import { KINDS } from '@/components/presenter/question/kinds'
import type { QuestionKind } from '@/lib/protocol/question'

const CHOICES = (Object.keys(KINDS) as QuestionKind[]).map((kind) => ({ kind, ...KINDS[kind] }))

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
        className="grid grid-cols-3 gap-2 @md:grid-cols-6"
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
          ? KINDS[current].about
          : 'Pick a kind to ask the audience something in this scene.'}
      </p>
    </div>
  )
}
