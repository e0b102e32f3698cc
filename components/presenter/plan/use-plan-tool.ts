import { useEffect, useState, useSyncExternalStore } from 'react'
import { spotAt } from '@/components/presenter/picture/map-space'
import { viewOn, WHOLE_MAP, type MapView } from '@/components/presenter/picture/map-view'
import type { PictureEditor } from '@/components/presenter/picture/use-picture-editor'
import type { Presenter } from '@/components/presenter/use-presenter'
import { newId } from '@/lib/authoring/edits'
import { middleOf } from '@/lib/plan/drawing'
import type { MapPair, MapPoint } from '@/lib/protocol/answer'
import type { JsonObject } from '@/lib/protocol/json'
import { Change, type ChangeKind } from '@/lib/protocol/plan'
import { CHANGE_KINDS, newDesign } from './change-kinds'
import { undoableStep, type PlanStep } from './plan-history'
import { useSurvey, type LoadedSite } from './use-survey'

/** Of a line that is put down without a finger, in widths of what is in view. */
const FIRST_LINE = 0.1

export type ChangePlace = MapPoint | { line: MapPair[] }

/** What the presenter has in hand, and the edits that the map and the panel share. */
export interface PlanTool {
  survey: LoadedSite | undefined
  /** What the next touch builds. */
  kind: ChangeKind | null
  /** The first end of a line, and where the finger has drawn it to. */
  stroke: [MapPoint, MapPoint] | undefined
  selected: Change | undefined
  /** Counts up while selections are made away from the map, after each of which its handle takes the keys. */
  visit: number
  view: MapView
  undoable: PlanStep | undefined
  pickKind: (kind: ChangeKind | null) => void
  setStroke: (stroke: [MapPoint, MapPoint]) => void
  setView: (view: MapView) => void
  select: (change: Change | undefined) => void
  /** Selects it, and brings it into view. */
  goTo: (change: Change) => void
  build: (place: ChangePlace) => Change | undefined
  buildInMiddle: () => void
  update: (change: Change, fields: JsonObject) => void
  remove: (change: Change) => void
  undo: () => void
}

export function usePlanTool(presenter: Presenter, editor: PictureEditor): PlanTool {
  const { planHistory: history } = presenter
  const { plan, editPlan } = editor
  const survey = useSurvey(presenter)
  const steps = useSyncExternalStore(history.subscribe, history.snapshot, history.snapshot)
  const [hand, setHand] = useState<Pick<PlanTool, 'kind'> & { stroke?: PlanTool['stroke'] }>({
    kind: null,
  })
  const [selection, setSelection] = useState<{ id: string; visit?: number }>()
  const [view, setView] = useState(WHOLE_MAP)
  const { kind, stroke } = hand
  const visit = selection?.visit ?? 0

  useEffect(() => {
    const listening = new AbortController()
    for (const type of ['pointerdown', 'focusin']) {
      window.addEventListener(type, () => history.endStep(), {
        signal: listening.signal,
        capture: true,
      })
    }
    return () => listening.abort()
  }, [history])

  function build(place: ChangePlace): Change | undefined {
    if (!kind) return undefined
    // Not counted up, since another presenter or a question may take the next number.
    const change = Change.parse({ id: newId(kind), ...newDesign(kind), ...place })
    history.added(change)
    editPlan({ changes: [change] })
    if (editor.before) editor.compare(false)
    setHand({ kind: null })
    setSelection({ id: change.id })
    return change
  }

  return {
    survey,
    kind,
    stroke,
    selected: plan.find(({ id }) => id === selection?.id),
    visit,
    view,
    undoable: undoableStep(steps, plan),
    pickKind(kind) {
      setHand({ kind })
      setSelection(undefined)
    },
    setStroke: (stroke) => setHand({ kind, stroke }),
    setView,
    select: (change) => setSelection(change && { id: change.id }),
    goTo(change) {
      setHand({ kind: null })
      setSelection({ id: change.id, visit: visit + 1 })
      if (survey) setView(viewOn(survey.site.toMap(middleOf(change, survey.site)), view.zoom))
    },
    build,
    buildInMiddle() {
      const end = (side: number): MapPair => {
        const { u, v } = spotAt(view.u + (side * FIRST_LINE) / view.zoom / 2, view.v)
        return [u, v]
      }
      const isLine = kind && CHANGE_KINDS[kind].onLine
      const change = build(isLine ? { line: [end(-1), end(1)] } : spotAt(view.u, view.v))
      if (change) setSelection({ id: change.id, visit: visit + 1 })
    },
    update(change, fields) {
      history.updated(change, fields)
      editor.updateChange(change.id, fields)
    },
    remove(change) {
      history.removed(change, plan)
      editPlan({ remove: [change.id] })
    },
    undo() {
      const undone = history.undo(plan)
      if (!undone) return
      editPlan(undone.patch)
      setHand({ kind: null })
      setSelection({ id: undone.id })
    },
  }
}
