import { Plus } from 'lucide-react'
import { useState, type ReactElement } from 'react'
import type { ShowApi } from '@/components/presenter/editor/show-api'
import { rememberWork } from '@/components/presenter/editor/unsaved-work'
import { isolated } from '@/components/presenter/format'
import type { DeskProps } from '@/components/presenter/use-presenter'
import { Button } from '@/components/ui/button'
import { Dialog } from '@/components/ui/dialog'
import { Notice } from '@/components/ui/notice'
import { inReaderLanguage } from '@/components/ui/reader-language'
import { errorMessage } from '@/lib/protocol/problem'
import type { ShowSummary } from '@/lib/protocol/show-library'
import { NewShowSheet } from './new-show-sheet'
import { ShowRow } from './show-row'
import type { Listing } from './use-library'

interface LibraryProps extends DeskProps {
  api: ShowApi
  library: Listing
  onOpen: (name: string) => void
}

export function Library({ api, library, onOpen, ...desk }: LibraryProps): ReactElement {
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
            {...desk}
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
