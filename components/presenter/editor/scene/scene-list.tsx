import { CircleAlert, GripVertical, Languages, Plus, QrCode, Split } from 'lucide-react'
import {
  useEffect,
  useRef,
  useState,
  type DOMAttributes,
  type PointerEvent,
  type ReactElement,
  type RefObject,
} from 'react'
import { useForm, useMistakes } from '@/components/presenter/editor/form/form'
import { dashboardKind } from '@/components/presenter/kinds/table'
import { Button } from '@/components/ui/button'
import { classNames } from '@/components/ui/class-names'
import { draftOptionsOf, type DraftScene } from '@/lib/authoring/draft'
import { moved } from '@/lib/authoring/edits'
import type { JsonPath } from '@/lib/authoring/values'
import { isBlank, localize } from '@/lib/protocol/text'

interface SceneListProps {
  scenes: DraftScene[]
  current: number
  untranslated: JsonPath[]
  onPick: (index: number) => void
  onMove: (from: number, to: number) => void
  onAdd: () => void
}

export function SceneList(props: SceneListProps): ReactElement {
  const { scenes, current, untranslated, onPick, onMove, onAdd } = props
  const list = useRef<HTMLOListElement>(null)
  const { drag, gripOf } = useDragOrder(list, onMove)
  const places = [...scenes.keys()]
  const order = drag ? moved(places, drag.from, drag.to) : places

  useEffect(() => {
    list.current?.querySelector('[aria-current]')?.scrollIntoView({ block: 'nearest' })
  }, [current])

  return (
    <nav
      aria-label="Scenes"
      className="flex min-h-0 flex-col border-line/70 max-md:max-h-56 max-md:border-b md:border-e"
    >
      <h2 className="px-5 pt-5 pb-2 eyebrow text-muted">Scenes</h2>
      <ol ref={list} className="relative flex flex-col gap-1 overflow-y-auto px-2.5 py-1">
        {scenes.map((scene, index) => (
          <li
            key={index}
            // Rows are only drawn elsewhere during a drag: moving one would lose the pointer.
            style={{ order: order.indexOf(index) }}
            className={classNames(
              'flex h-14 shrink-0 items-center rounded-xl transition-colors',
              index === current ? 'bg-raised' : 'text-muted hover:bg-panel',
              index === drag?.from && 'ring-1 ring-glow/60',
            )}
          >
            <SceneButton
              scene={scene}
              index={index}
              isCurrent={index === current}
              isUntranslated={untranslated.some((path) => path[1] === index)}
              onClick={() => onPick(index)}
            />
            <span
              aria-hidden
              data-grip
              {...gripOf(index)}
              className="grid h-full w-8 shrink-0 cursor-grab touch-none place-items-center text-muted/50 hover:text-ink"
            >
              <GripVertical className="size-4" />
            </span>
          </li>
        ))}
      </ol>
      <Button className="m-2.5 shrink-0" onClick={onAdd}>
        <Plus className="size-4" />
        Add a scene
      </Button>
    </nav>
  )
}

interface SceneButtonProps {
  scene: DraftScene
  index: number
  isCurrent: boolean
  isUntranslated: boolean
  onClick: () => void
}

function SceneButton(props: SceneButtonProps): ReactElement {
  const { scene, index, isCurrent, isUntranslated, onClick } = props
  const { language, languages } = useForm()
  const mistakes = useMistakes(['scenes', index])
  const kind = scene.question
    ? dashboardKind(scene.question.kind)
    : scene.lobby && { name: 'Lobby', Icon: QrCode }
  const branches = draftOptionsOf(scene.question).some(({ next }) => next)

  return (
    <button
      type="button"
      aria-current={isCurrent ? 'step' : undefined}
      onClick={onClick}
      className="flex h-full min-w-0 flex-1 cursor-pointer items-center gap-3 rounded-xl ps-2.5 text-start -outline-offset-2 hover:text-ink"
    >
      <span
        className={classNames(
          'grid size-6 shrink-0 place-items-center rounded-full text-xs font-semibold',
          isCurrent ? 'bg-glow/15 text-glow' : 'border border-line',
        )}
      >
        {index + 1}
      </span>
      <span className="min-w-0 flex-1">
        <bdi className="block truncate text-sm font-medium">
          {sceneTitle(scene, [language, ...languages])}
        </bdi>
        <span className="mt-0.5 flex items-center gap-1.5 text-xs text-muted empty:hidden">
          {kind && <kind.Icon className="size-3.5" />}
          {kind && kind.name}
          {branches && <Split aria-label="Branches" className="size-3.5" />}
          {isUntranslated && <Languages aria-label="Untranslated" className="size-3.5 text-glow" />}
        </span>
      </span>
      {mistakes.length > 0 && (
        <CircleAlert
          aria-label="Has problems"
          className={classNames('size-4', mistakes.some((m) => m.fatal) ? 'text-bad' : 'text-glow')}
        />
      )}
    </button>
  )
}

export function sceneTitle({ title }: DraftScene, languages: string[]): string {
  return isBlank(title) ? 'Untitled scene' : localize(title, languages).trim()
}

const SCROLL_STEP_PX = 12

interface RowMove {
  from: number
  to: number
}

interface DragOrder {
  drag: RowMove | undefined
  gripOf: (index: number) => DOMAttributes<HTMLElement>
}

/** Reorders a list of equally tall rows with a mouse or a finger. */
function useDragOrder(
  list: RefObject<HTMLElement | null>,
  onMove: (from: number, to: number) => void,
): DragOrder {
  const [drag, setDrag] = useState<RowMove>()

  function follow({ clientY }: PointerEvent): void {
    const rows = list.current
    if (!drag || !rows) return
    const { top, bottom } = rows.getBoundingClientRect()
    if (clientY < top) rows.scrollBy(0, -SCROLL_STEP_PX)
    if (clientY > bottom) rows.scrollBy(0, SCROLL_STEP_PX)
    setDrag({ ...drag, to: rowAt(rows, clientY) })
  }

  /** Goes by where the pointer is let go, since its last move may not have been rendered. */
  function drop({ clientY }: PointerEvent): void {
    if (!drag || !list.current) return
    const to = rowAt(list.current, clientY)
    if (to !== drag.from) onMove(drag.from, to)
    setDrag(undefined)
  }

  return {
    drag,
    gripOf: (index) => ({
      onPointerDown(event) {
        event.preventDefault()
        event.currentTarget.setPointerCapture(event.pointerId)
        setDrag({ from: index, to: index })
      },
      onPointerMove: follow,
      onPointerUp: drop,
      onPointerCancel: () => setDrag(undefined),
    }),
  }
}

function rowAt(rows: HTMLElement, clientY: number): number {
  const count = rows.childElementCount
  const y = clientY - rows.getBoundingClientRect().top + rows.scrollTop
  return Math.min(count - 1, Math.max(0, Math.floor((y / rows.scrollHeight) * count)))
}
