import { ArrowLeft, Check, CircleAlert, Redo2, RotateCcw, Undo2 } from 'lucide-react'
import {
  useEffect,
  useEffectEvent,
  useLayoutEffect,
  useRef,
  useState,
  type ReactElement,
  type RefObject,
} from 'react'
import { flushSync } from 'react-dom'
import { IconButton } from '@/components/presenter/controls/icon-button'
import { counted } from '@/components/presenter/format'
import { MediaLibraryButton } from '@/components/presenter/media/media-field'
import type { ShowField } from '@/components/presenter/problem-links'
import type { PresenterProps } from '@/components/presenter/use-presenter'
import { Button } from '@/components/ui/button'
import { Dialog } from '@/components/ui/dialog'
import { Notice } from '@/components/ui/notice'
import type { Draft } from '@/lib/authoring/draft'
import type { Mistake } from '@/lib/authoring/mistake'
import { isSameJson } from '@/lib/authoring/values'
import type { EditSession, History, SessionState } from './edit-session'
import { TextField } from './form/fields'
import { field, focusField, FormProvider, HEADING_INPUT, type Binding } from './form/form'
import { LanguageBar } from './language-bar'
import { PersonaButton } from './persona-button'
import { Scenes } from './scene/scenes'
import { StageButton } from './stage-button'
import { useDraftMistakes } from './use-draft-mistakes'

interface DraftEditorProps extends PresenterProps {
  session: EditSession
  state: SessionState
  history: History<Draft>
  goal: ShowField | undefined
  /** `null` goes back to the list of shows. */
  onOpen: (name: string | null) => void
}

export function DraftEditor(props: DraftEditorProps): ReactElement {
  const { presenter, show, session, state, history, goal, onOpen } = props
  const root = useRef<HTMLDivElement>(null)
  const [pickedScene, pickScene] = useState(0)
  const [pickedLanguage, pickLanguage] = useState('')
  const [isInConflict, setInConflict] = useState(false)

  const draft: Binding<Draft> = { value: history.present, path: [], set: session.edit }
  const { languages, scenes } = draft.value
  const language = languages.includes(pickedLanguage) ? pickedLanguage : (languages[0] ?? 'en')
  const current = Math.min(pickedScene, scenes.length - 1)
  const mistakes = useDraftMistakes(draft.value, presenter.token, String(state.file?.problems))
  const fatalOnes = mistakes.filter(({ fatal }) => fatal)

  const [reached, setReached] = useState<ShowField>()
  if (goal && goal !== reached) {
    const [, scene] = goal.path
    setReached(goal)
    if (goal.path[0] === 'scenes' && typeof scene === 'number') pickScene(scene)
    pickLanguage(languages.find((tag) => tag === goal.path.at(-1)) ?? '')
  }
  useEffect(() => {
    if (goal && root.current) focusField(root.current, goal.path)
  }, [goal])

  function pointOut(among: Mistake[]): void {
    const places = among.map(({ path }) => path[1]).filter((at) => typeof at === 'number')
    places.sort((a, b) => a - b)
    flushSync(() => pickScene(places.find((at) => at > current) ?? places[0] ?? current))
    const selector = among.every(({ fatal }) => fatal) ? '[data-mistake=fatal]' : '[data-mistake]'
    root.current?.querySelector(selector)?.scrollIntoView({ block: 'center' })
  }

  async function save(): Promise<boolean> {
    if (fatalOnes.length > 0) {
      pointOut(fatalOnes)
      session.refuse('Not saved yet. First mend what is marked in red.')
      return false
    }
    const outcome = await session.save()
    setInConflict(outcome === 'conflict')
    return outcome === 'saved'
  }

  async function keepBoth(): Promise<void> {
    setInConflict(false)
    const name = await session.saveAsNew()
    if (name) onOpen(name)
  }

  function discard(): void {
    setInConflict(false)
    session.discard()
  }

  /** Shows the scene that an undo or a redo changes, so that none goes unseen. */
  function travel(step: () => void): void {
    step()
    const after = session.snapshot().history?.present.scenes ?? scenes
    const touched = after.findIndex((scene, index) => !isSameJson(scene, scenes[index]))
    const isInSight = after.length === scenes.length && !isSameJson(after[current], scenes[current])
    if (touched >= 0 && !isInSight) pickScene(touched)
  }
  const undo = (): void => travel(session.undo)
  const redo = (): void => travel(session.redo)
  useShortcuts(root, { save: () => void save(), undo, redo })

  return (
    <FormProvider
      presenter={presenter}
      mistakes={mistakes}
      language={language}
      languages={languages}
    >
      <div ref={root} className="flex h-full flex-col">
        <div className="flex flex-wrap items-center gap-1 border-b border-line/70 py-2 ps-2.5 pe-5">
          <IconButton icon={ArrowLeft} label="All shows" onClick={() => onOpen(null)} />
          <TextField
            label="Show title"
            bare
            inToolbar
            placeholder="Give the show a title"
            text={field(draft, 'title')}
            inputClassName={`${HEADING_INPUT} text-xl`}
            className="me-2 flex-1 basis-32 max-lg:basis-[calc(100%-4rem)]"
          />
          {mistakes.length > 0 && (
            <Button
              tone="quiet"
              aria-label={counted(mistakes.length, 'problem')}
              className={fatalOnes.length > 0 ? 'px-3! text-bad!' : 'px-3! text-glow!'}
              onClick={() => pointOut(mistakes)}
            >
              <CircleAlert className="size-4" />
              <span className="xl:hidden">{mistakes.length}</span>
              <span className="max-xl:hidden">{counted(mistakes.length, 'problem')}</span>
            </Button>
          )}
          <LanguageBar draft={draft} current={language} onPick={pickLanguage} />
          <MediaLibraryButton />
          <PersonaButton guide={field(draft, 'guide')} />
          <IconButton icon={Undo2} label="Undo" disabled={!history.past.length} onClick={undo} />
          <IconButton icon={Redo2} label="Redo" disabled={!history.future.length} onClick={redo} />
          <IconButton
            icon={RotateCcw}
            label="Go back to what is saved"
            disabled={!state.isUnsaved}
            onClick={discard}
          />
          <StageButton presenter={presenter} show={show} name={session.name} prepare={save} />
          <Button
            tone={state.isUnsaved ? 'primary' : 'quiet'}
            disabled={!state.isUnsaved || state.isSaving}
            className="ms-1 w-24 px-0! disabled:opacity-100!"
            onClick={() => void save()}
          >
            {!state.isUnsaved && <Check className="size-4" />}
            {state.isSaving ? 'Saving…' : state.isUnsaved ? 'Save' : 'Saved'}
          </Button>
        </div>
        <SessionNotices state={state} onDismiss={session.dismiss} />
        <Scenes draft={draft} current={current} onPick={pickScene} />
      </div>
      {isInConflict && (
        <ConflictDialog
          isDeleted={state.file === null}
          onKeep={() => void keepBoth()}
          onDiscard={discard}
          onCancel={() => setInConflict(false)}
        />
      )}
    </FormProvider>
  )
}

interface SessionNoticesProps {
  state: SessionState
  onDismiss: () => void
}

function SessionNotices({ state, onDismiss }: SessionNoticesProps): ReactElement {
  const { file, revision, isSaving, error, keptAs } = state
  const isOvertaken = file !== undefined && file?.revision !== revision && !isSaving
  return (
    <div className="flex flex-col gap-2 border-b border-line/70 px-5 py-3 empty:hidden">
      {isOvertaken && (
        <Notice tone="warning">
          Somebody else has {file ? 'changed' : 'deleted'} this show since you began. When you save,
          you can keep your version as a show of its own.
        </Notice>
      )}
      {error && (
        <Notice tone="error" onDismiss={onDismiss}>
          {error}
        </Notice>
      )}
      {keptAs && (
        <Notice tone="warning" onDismiss={onDismiss}>
          Saved. Some of what was written in the file by hand had no place any more, so the old file
          is kept in the shows folder as “{keptAs}”.
        </Notice>
      )}
    </div>
  )
}

interface ConflictDialogProps {
  isDeleted: boolean
  onKeep: () => void
  onDiscard: () => void
  onCancel: () => void
}

function ConflictDialog(props: ConflictDialogProps): ReactElement {
  const { isDeleted, onKeep, onDiscard, onCancel } = props
  return (
    <Dialog
      title={`Somebody else has ${isDeleted ? 'deleted' : 'changed'} this show`}
      text={
        isDeleted
          ? 'Your version is still here, and can be saved as a new show.'
          : 'Nothing has been overwritten. Your version can be saved as a show of its own, beside theirs.'
      }
      cancelLabel="Decide later"
      onCancel={onCancel}
    >
      <Button tone="primary" size="large" onClick={onKeep}>
        {isDeleted ? 'Keep my version' : 'Keep both'}
      </Button>
      <Button size="large" onClick={onDiscard}>
        Drop my changes
      </Button>
    </Dialog>
  )
}

type Shortcuts = Record<'save' | 'undo' | 'redo', () => void>

/** The usual keys, for as long as the editor is in sight and has no dialog over it. */
function useShortcuts(editor: RefObject<HTMLElement | null>, shortcuts: Shortcuts): void {
  const onKeyDown = useEffectEvent((event: KeyboardEvent) => {
    const isInFront = editor.current?.offsetParent && !document.querySelector('dialog[open]')
    if (!isInFront || !(event.ctrlKey || event.metaKey) || event.altKey) return
    const { save, undo, redo } = shortcuts
    const action = { s: save, z: event.shiftKey ? redo : undo, y: redo }[event.key.toLowerCase()]
    if (!action) return
    event.preventDefault()
    action()
  })

  useLayoutEffect(() => {
    const listener = (event: KeyboardEvent): void => onKeyDown(event)
    window.addEventListener('keydown', listener)
    return () => window.removeEventListener('keydown', listener)
  }, [])
}
