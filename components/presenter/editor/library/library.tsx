import { ChevronDown, Clapperboard, Copy, Pencil, Plus, Sparkles, Trash2 } from 'lucide-react'
import { useEffect, useState, type ReactElement, type RefObject } from 'react'
import { IconButton } from '@/components/presenter/controls/icon-button'
import { hasUnsavedWork, rememberWork } from '@/components/presenter/editor/edit-session'
import type { ShowApi } from '@/components/presenter/editor/show-api'
import { StageButton } from '@/components/presenter/editor/stage-button'
import { counted, isolated } from '@/components/presenter/format'
import { problemsIn, ProblemText } from '@/components/presenter/problem-links'
import type { PresenterProps } from '@/components/presenter/use-presenter'
import { Button } from '@/components/ui/button'
import { classNames } from '@/components/ui/class-names'
import { Dialog } from '@/components/ui/dialog'
import { Notice } from '@/components/ui/notice'
import { inReaderLanguage } from '@/components/ui/reader-language'
import { errorMessage } from '@/lib/protocol/problem'
import type { ShowSummary } from '@/lib/protocol/show-library'
import { NewShowSheet } from './new-show-sheet'

interface LibraryProps extends PresenterProps {
  api: ShowApi
  library: LibraryState
  onOpen: (name: string) => void
}

export function Library({ api, library, onOpen, ...common }: LibraryProps): ReactElement {
  const [making, setMaking] = useState<{ original?: ShowSummary }>()
  const [deleting, setDeleting] = useState<ShowSummary>()
  const [outcome, setOutcome] = useState<{ tone: 'warning' | 'error'; text: string }>()

  async function remove(summary: ShowSummary): Promise<void> {
    setDeleting(undefined)
    try {
      const { keptAs } = await api.delete(summary)
      rememberWork(summary.name, null)
      setOutcome({
        tone: 'warning',
        text: `Deleted. Its file is kept in the shows folder as “${keptAs}”.`,
      })
    } catch (error) {
      setOutcome({ tone: 'error', text: `Not deleted: ${errorMessage(error)}` })
    }
    library.reload()
  }

  return (
    <div className="mx-auto flex max-w-4xl flex-col gap-3 px-6 py-10">
      <div className="mb-4 flex items-center justify-between gap-4">
        <div>
          <h1 className="font-display text-3xl font-medium">Shows</h1>
          <p className="mt-1 text-muted">
            Start from nothing, or from a copy of the built-in show.
          </p>
        </div>
        <Button tone="primary" className="shrink-0" onClick={() => setMaking({})}>
          <Plus className="size-4" />
          New show
        </Button>
      </div>
      {library.error && <Notice tone="error">{library.error}</Notice>}
      {outcome && (
        <Notice tone={outcome.tone} onDismiss={() => setOutcome(undefined)}>
          {outcome.text}
        </Notice>
      )}
      <ul aria-label="Shows" className="flex flex-col gap-3">
        {library.shows?.map((summary) => (
          <ShowRow
            key={summary.name}
            {...common}
            summary={summary}
            onOpen={() => onOpen(summary.name)}
            onCopy={() => setMaking({ original: summary })}
            onDelete={() => setDeleting(summary)}
          />
        ))}
      </ul>
      {making && (
        <NewShowSheet
          api={api}
          original={making.original}
          onMade={onOpen}
          onClose={() => setMaking(undefined)}
        />
      )}
      {deleting && (
        <Dialog
          title={`Delete “${isolated(inReaderLanguage(deleting.title))}”?`}
          text="Its file moves to the folder shows/kept on the server, from where it can be put back."
          cancelLabel="Keep it"
          onCancel={() => setDeleting(undefined)}
        >
          <Button tone="danger" size="large" onClick={() => void remove(deleting)}>
            Delete the show
          </Button>
        </Dialog>
      )}
    </div>
  )
}

interface ShowRowProps extends PresenterProps {
  summary: ShowSummary
  onOpen: () => void
  onCopy: () => void
  onDelete: () => void
}

function ShowRow({ summary, onOpen, onCopy, onDelete, ...common }: ShowRowProps): ReactElement {
  const { name, readOnly, playable } = summary
  const title = inReaderLanguage(summary.title)
  const isOnStage = common.show.settings.show === name
  const Icon = readOnly ? Sparkles : Clapperboard

  return (
    <li
      aria-label={title}
      className={classNames(
        'rounded-2xl border bg-panel',
        isOnStage ? 'border-good/30' : 'border-line/70',
      )}
    >
      <div className="flex flex-wrap items-center gap-2 p-4">
        <span className="me-2 grid size-12 place-items-center rounded-xl bg-raised text-muted">
          <Icon className="size-5" />
        </span>
        <div className="min-w-0 flex-1 basis-40">
          <h2 className="truncate font-display text-xl font-medium">
            <bdi>{title}</bdi>
          </h2>
          <p className="truncate text-sm text-muted">
            {readOnly ? 'Comes with Kupol' : <bdi>{name}.json</bdi>}
            {hasUnsavedWork(name) && <span className="text-glow"> · Unsaved changes</span>}
          </p>
        </div>
        <StageButton {...common} name={name} disabled={!playable} />
        {readOnly ? (
          <Button className="w-46" onClick={onCopy}>
            <Copy className="size-4" />
            Edit a copy
          </Button>
        ) : (
          <div className="flex w-46">
            <Button className="me-2 flex-1" onClick={onOpen}>
              <Pencil className="size-4" />
              Edit
            </Button>
            <IconButton icon={Copy} label="Make a copy" disabled={!playable} onClick={onCopy} />
            <IconButton
              icon={Trash2}
              label={isOnStage ? 'To delete it, put another show on stage' : 'Delete'}
              disabled={isOnStage}
              onClick={onDelete}
            />
          </div>
        )}
      </div>
      {summary.problems.length > 0 && <Problems summary={summary} />}
    </li>
  )
}

function Problems({ summary }: { summary: ShowSummary }): ReactElement {
  const { playable } = summary
  const { texts, count } = problemsIn(summary)
  return (
    <details className="group border-t border-line/70 px-4 text-sm">
      <summary
        className={classNames(
          'flex h-11 cursor-pointer list-none items-center gap-1.5 font-medium',
          playable ? 'text-glow' : 'text-bad',
        )}
      >
        {counted(count, 'problem')}
        {playable ? ', but it can run' : ', so it cannot run'}
        <ChevronDown className="size-4 transition group-open:rotate-180" />
      </summary>
      <ul className="flex flex-col gap-1.5 pb-4 wrap-anywhere text-muted">
        {texts.map((problem, index) => (
          <li key={index}>
            <ProblemText text={problem} of={summary} />
          </li>
        ))}
      </ul>
    </details>
  )
}

const POLL_MS = 2000

export interface LibraryState {
  shows: ShowSummary[] | undefined
  error: string
  reload: () => void
}

/** The shows on the server, kept current for as long as `view` is in sight. */
export function useLibrary(api: ShowApi, view: RefObject<HTMLElement | null>): LibraryState {
  const [shows, setShows] = useState<ShowSummary[]>()
  const [error, setError] = useState('')
  const [reloads, setReloads] = useState(0)

  useEffect(() => {
    let wanted = true
    let timer: ReturnType<typeof setTimeout> | undefined

    async function poll(): Promise<void> {
      const isInSight = view.current?.offsetParent && !document.hidden
      const result = isInSight ? await api.list().catch(errorMessage) : undefined
      if (!wanted) return
      if (Array.isArray(result)) setShows(result)
      if (result) setError(typeof result === 'string' ? result : '')
      timer = setTimeout(() => void poll(), POLL_MS)
    }

    void poll()
    return () => {
      wanted = false
      clearTimeout(timer)
    }
  }, [api, view, reloads])

  return { shows, error, reload: () => setReloads((count) => count + 1) }
}
