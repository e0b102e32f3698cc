import { Crosshair, Trash2, Undo2, Video, X } from 'lucide-react'
import { useState, type ReactElement } from 'react'
import { Hint } from '@/components/presenter/controls/group'
import { IconButton } from '@/components/presenter/controls/icon-button'
import { Segments, Slider } from '@/components/presenter/controls/inputs'
import { counted } from '@/components/presenter/format'
import { bearing } from '@/components/presenter/picture/map-space'
import type { PictureEditor } from '@/components/presenter/picture/use-picture-editor'
import type { Presenter } from '@/components/presenter/use-presenter'
import { Button } from '@/components/ui/button'
import { lineLength } from '@/lib/geometry/line'
import { lineOf } from '@/lib/plan/footprints'
import { SITING_PROBLEMS, sitingProblem } from '@/lib/plan/siting'
import { affectedAfter } from '@/lib/plan/standing'
import { MAX_CHANGES, type Change } from '@/lib/protocol/plan'
import { BUILDING_USES, CHANGE_KINDS, describeSizes, inMetres, type Sizes } from './change-kinds'
import { CompareSwitch } from './compare-switch'
import { FigureChanges } from './figures'
import { KindGrid, KindIcon } from './kind-grid'
import type { PlanStep } from './plan-history'
import type { PlanTool } from './use-plan-tool'
import type { LoadedSite } from './use-survey'

const LISTED_AT_ONCE = 30

interface PlanControlsProps {
  presenter: Presenter
  editor: PictureEditor
  tool: PlanTool
}

export function PlanControls(props: PlanControlsProps): ReactElement {
  const { presenter, editor, tool } = props
  const { plan, before } = editor
  const { kind, selected, undoable } = tool
  const isFull = plan.length >= MAX_CHANGES
  const figures = <FigureChanges figures={presenter.show?.impacts} />

  return (
    <div className="flex flex-col gap-2">
      <div className="flex items-center gap-1">
        <Button disabled={!undoable} onClick={tool.undo} className="me-auto px-3">
          <Undo2 className="size-4" />
          {undoLabel(undoable)}
        </Button>
        <Button
          tone="quiet"
          title="Look at the plan"
          disabled={plan.length === 0}
          onClick={() => presenter.command({ action: 'look', look: { at: 'plan' } })}
          className="px-3!"
        >
          <Video className="size-4.5" />
          <span className="not-in-[.desk]:sr-only">Look at the plan</span>
        </Button>
        {/* Beside the scene, the scene's own switch is in reach. */}
        <div className="in-[.desk]:hidden">
          <CompareSwitch
            before={before}
            disabled={plan.length === 0 && !before}
            onSwitch={editor.compare}
          />
        </div>
      </div>
      {selected && <ChangeSettings {...props} change={selected} />}
      {selected && figures}
      <KindGrid
        label="What to build"
        current={kind}
        disabled={isFull}
        onPick={(picked) => tool.pickKind(picked === kind ? null : picked)}
      />
      {kind && (
        <Button tone="quiet" onClick={tool.buildInMiddle}>
          <Crosshair className="size-4" />
          Build in the middle of the map
        </Button>
      )}
      {isFull && <Hint>The plan is full. Remove a change to build another.</Hint>}
      {!selected && figures}
      {plan.length > 0 && <ChangeList plan={plan} tool={tool} />}
    </div>
  )
}

function undoLabel(step: PlanStep | undefined): string {
  if (!step) return 'Undo'
  if (step.was === 'absent') return 'Undo build'
  if (step.became === 'absent') return 'Undo remove'
  return 'u' in step.became || 'line' in step.became ? 'Undo move' : 'Undo edit'
}

function ChangeSettings(props: PlanControlsProps & { change: Change }): ReactElement {
  const { presenter, editor, tool, change } = props
  const { name, sizes } = CHANGE_KINDS[change.kind]
  const values: Sizes = change
  const { fact, problem } = tool.survey ? findings(change, editor.plan, tool.survey) : {}

  return (
    <section
      aria-label={`Selected: ${name}`}
      className="rounded-2xl border border-line/70 bg-panel px-3 pb-1"
    >
      <div className="-me-2.5 flex min-h-12 items-center text-sm">
        <KindIcon kind={change.kind} />
        <p className="ms-2.5 min-w-0 flex-1 py-1">
          <span className="font-medium">{name}</span>
          <span className={`block text-xs ${problem ? 'text-glow' : 'text-muted'}`}>
            {problem ?? fact}
          </span>
        </p>
        <IconButton
          icon={Video}
          label="Look at it"
          onClick={() =>
            presenter.command({ action: 'look', look: { at: 'change', change: change.id } })
          }
        />
        <IconButton icon={Trash2} label="Remove it" onClick={() => tool.remove(change)} />
        <IconButton icon={X} label="Done" onClick={() => tool.select(undefined)} />
      </div>
      {sizes.map(({ field, label, min, max, step }) => {
        const value = values[field] ?? min
        return (
          <Slider
            key={field}
            {...{ label, value, step }}
            min={min}
            max={Math.max(max, value)}
            text={inMetres(value)}
            onChange={(size) => tool.update(change, { [field]: size })}
          />
        )
      })}
      {change.kind === 'building' && (
        <>
          <Slider
            label="Heading"
            value={bearing(change.heading ?? 0) % 180}
            max={175}
            step={5}
            text={change.heading === undefined ? 'Street' : `${Math.round(change.heading)}°`}
            onChange={(heading) => tool.update(change, { heading })}
          />
          <div className="pb-2">
            <Segments
              label="Use"
              choices={BUILDING_USES}
              current={change.use}
              onPick={(use) => tool.update(change, { use })}
            />
          </div>
        </>
      )}
    </section>
  )
}

/** A presenter may build anywhere, and is only told what a guest would be refused for. */
function findings(
  change: Change,
  plan: readonly Change[],
  { site, isSurveyed }: LoadedSite,
): { fact?: string; problem?: string | undefined } {
  const affected = affectedAfter(plan.slice(0, plan.indexOf(change)), change, site).length
  const siting = isSurveyed ? sitingProblem(change, site) : undefined
  const problem =
    siting === 'no-building' && affected > 0 ? undefined : siting && SITING_PROBLEMS[siting]
  if ('line' in change) {
    return { problem, fact: `${inMetres(Math.round(lineLength(lineOf(change, site))))} long` }
  }
  const takes = affected > 0 && change.kind !== 'raise'
  return { problem, fact: takes ? `Takes away ${counted(affected, 'building')}` : '' }
}

function ChangeList({ plan, tool }: { plan: readonly Change[]; tool: PlanTool }): ReactElement {
  const [listed, setListed] = useState(LISTED_AT_ONCE)
  return (
    <div className="mt-1 flex flex-col">
      <p className="mb-1 eyebrow text-muted">{counted(plan.length, 'change')}</p>
      <ul aria-label="The plan, latest first" className="-mx-2">
        {plan
          .slice(-listed)
          .toReversed()
          .map((change) => (
            <li key={change.id}>
              <button
                type="button"
                aria-current={change === tool.selected}
                onClick={() => tool.goTo(change)}
                className="flex h-10 w-full cursor-pointer items-center gap-2.5 rounded-xl px-2 text-sm -outline-offset-2 hover:bg-panel aria-[current=true]:bg-panel"
              >
                <KindIcon kind={change.kind} />
                <span className="font-medium">{CHANGE_KINDS[change.kind].name}</span>{' '}
                <span className="truncate text-xs text-muted">{describeSizes(change)}</span>
              </button>
            </li>
          ))}
      </ul>
      {plan.length > listed && (
        <Button tone="quiet" onClick={() => setListed(listed * 2)}>
          List earlier ones
        </Button>
      )}
    </div>
  )
}
