import { CornerDownRight, SkipForward } from 'lucide-react'
import { useEffect, useRef, type ReactElement } from 'react'
import { dashboardKind } from '@/components/presenter/kinds/table'
import { describeLacks } from '@/components/presenter/plan/impact-kinds'
import { classNames } from '@/components/ui/class-names'
import { inReaderLanguage } from '@/components/ui/reader-language'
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
    <nav aria-label="Running order" className="flex min-h-0 flex-1 flex-col">
      <h2 className="px-4 pt-5 pb-2 eyebrow text-muted roomy:pt-7">Running order</h2>
      <ol ref={list} className="relative flex flex-col gap-0.5 overflow-y-auto px-2 pt-1 pb-3">
        {show.scenes.map((scene) => (
          <li key={scene.id}>
            <SceneButton
              show={show}
              scene={scene}
              disabled={disabled}
              onClick={() => onPick(scene.id)}
            />
          </li>
        ))}
      </ol>
    </nav>
  )
}

interface SceneProps {
  show: PresenterShowState
  scene: SceneOutline
}

function SceneButton({
  show,
  scene,
  ...button
}: SceneProps & { disabled: boolean; onClick: () => void }): ReactElement {
  const isCurrent = scene.id === show.scene.id
  const isNext = scene.id === show.nextScene
  const lacks = scene.lacks ?? []
  const kind = scene.question && dashboardKind(scene.question.kind)

  return (
    <button
      type="button"
      aria-current={isCurrent ? 'step' : undefined}
      className={classNames(
        'flex w-full gap-2.5 rounded-xl px-2 py-2.5 text-start text-sm -outline-offset-2 transition-colors',
        'not-disabled:cursor-pointer not-disabled:hover:text-ink',
        isCurrent ? 'bg-raised' : 'text-muted not-disabled:hover:bg-panel',
      )}
      {...button}
    >
      <span
        className={classNames(
          'grid size-6 shrink-0 place-items-center rounded-full border text-xs font-semibold',
          isCurrent && 'border-transparent bg-glow/15 text-glow',
          !isCurrent && (isNext ? 'border-muted text-ink' : 'border-line'),
          lacks.length > 0 && 'border-dashed',
        )}
      >
        {numberOf(scene.id, show)}
      </span>
      <span className="min-w-0 flex-1 pt-0.5 wrap-anywhere">
        <bdi className="font-medium">{inReaderLanguage(scene.title)}</bdi>
        {lacks.length > 0 ? (
          <span className="mt-1 flex gap-1.5 text-xs text-muted">
            <SkipForward className="mt-0.5 size-3 shrink-0" />
            Passed over. {describeLacks(lacks)}
          </span>
        ) : (
          <Outcomes show={show} scene={scene} />
        )}
      </span>
      {kind && (
        <kind.Icon role="img" aria-label={kind.name} className="mt-1 size-4 shrink-0 text-muted" />
      )}
    </button>
  )
}

/** The option that won. Until one has, the options that lead to a scene of their own. */
function Outcomes({ show, scene }: SceneProps): ReactElement[] {
  const options = scene.question ? optionsOf(scene.question) : []
  const listed = options.filter(({ id, next }) =>
    scene.winner === null || scene.level ? next : id === scene.winner,
  )

  return listed.map(({ id, label, next }) => (
    <span
      key={id}
      className={classNames(
        'mt-1 flex items-center gap-1.5 text-xs',
        id === scene.winner ? 'text-good' : 'text-muted',
      )}
    >
      <CornerDownRight className="size-3 shrink-0" />
      <bdi className="truncate">{inReaderLanguage(label)}</bdi>
      {next && <span className="shrink-0 text-muted">to {numberOf(next, show) || '?'}</span>}
    </span>
  ))
}

function numberOf(scene: string, { scenes }: PresenterShowState): number {
  return scenes.findIndex(({ id }) => id === scene) + 1
}
