import { ChartBarBig } from 'lucide-react'
import { useEffect, useRef, type ReactElement } from 'react'
import { classNames } from '@/components/ui/class-names'
import { inReaderLanguage } from '@/components/ui/reader-language'
import { Swatch } from '@/components/ui/swatch'
import { optionsOf } from '@/lib/protocol/question'
import type { PresenterShowState, SceneOutline } from '@/lib/protocol/show-state'

interface RunningOrderProps {
  show: PresenterShowState
  disabled: boolean
  onPick: (scene: string) => void
}

export function RunningOrder({ show, disabled, onPick }: RunningOrderProps): ReactElement {
  const list = useRef<HTMLOListElement>(null)
  const current = show.scene.id
  useEffect(() => {
    // The list alone is scrolled: `scrollIntoView` would move a narrow page away from the scene.
    const row = list.current?.querySelector<HTMLElement>('[aria-current]')
    if (row) list.current?.scrollTo({ top: row.offsetTop - list.current.clientHeight / 3 })
  }, [current])

  return (
    <nav
      aria-label="Running order"
      className="flex min-h-0 flex-col border-line/70 max-lg:border-t sm:border-e lg:order-first"
    >
      <h2 className="px-5 pt-6 pb-2 eyebrow text-muted xl:pt-8">Running order</h2>
      <ol ref={list} className="relative flex flex-col gap-1 overflow-y-auto px-2.5 py-1">
        {show.scenes.map((scene, index) => (
          <li key={scene.id}>
            <SceneButton
              scene={scene}
              number={index + 1}
              isCurrent={scene.id === current}
              disabled={disabled}
              onClick={() => onPick(scene.id)}
            />
          </li>
        ))}
      </ol>
    </nav>
  )
}

interface SceneButtonProps {
  scene: SceneOutline
  number: number
  isCurrent: boolean
  disabled: boolean
  onClick: () => void
}

function SceneButton({ scene, number, isCurrent, ...button }: SceneButtonProps): ReactElement {
  const winner = scene.question && optionsOf(scene.question).find(({ id }) => id === scene.winner)
  return (
    <button
      type="button"
      aria-current={isCurrent ? 'step' : undefined}
      className={classNames(
        'flex min-h-12 w-full items-center gap-3 rounded-xl px-2.5 py-2 text-start transition-colors',
        'not-disabled:cursor-pointer not-disabled:hover:text-ink',
        isCurrent ? 'bg-raised' : 'text-muted not-disabled:hover:bg-panel',
      )}
      {...button}
    >
      <span
        className={classNames(
          'grid size-6 shrink-0 place-items-center rounded-full text-xs font-semibold',
          isCurrent ? 'bg-glow/15 text-glow' : 'border border-line',
        )}
      >
        {number}
      </span>
      <span className="min-w-0 flex-1 text-sm wrap-anywhere">
        <bdi className="font-medium xl:text-base">{inReaderLanguage(scene.title)}</bdi>
        {winner && (
          <span className="mt-0.5 flex items-center gap-1.5 text-muted">
            <Swatch color={winner.color ?? 'currentColor'} />
            <bdi className="truncate">{inReaderLanguage(winner.label)}</bdi>
          </span>
        )}
      </span>
      {scene.question && <ChartBarBig className="size-4 shrink-0 text-muted" />}
    </button>
  )
}
