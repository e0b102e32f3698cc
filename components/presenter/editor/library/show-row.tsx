import { ChevronDown, Clapperboard, Copy, Pencil, Sparkles, Trash2 } from 'lucide-react'
import type { ReactElement } from 'react'
import { IconButton } from '@/components/presenter/controls/icon-button'
import { StageButton } from '@/components/presenter/editor/stage-button'
import { hasUnsavedWork } from '@/components/presenter/editor/unsaved-work'
import { counted } from '@/components/presenter/format'
import { problemsIn, ProblemText } from '@/components/presenter/problem-links'
import type { DeskProps } from '@/components/presenter/use-presenter'
import { Button } from '@/components/ui/button'
import { classNames } from '@/components/ui/class-names'
import { inReaderLanguage } from '@/components/ui/reader-language'
import type { ShowSummary } from '@/lib/protocol/show-library'

interface ShowRowProps extends DeskProps {
  summary: ShowSummary
  onOpen: () => void
  onCopy: () => void
  onDelete: () => void
}

export function ShowRow({
  summary,
  onOpen,
  onCopy,
  onDelete,
  ...desk
}: ShowRowProps): ReactElement {
  const { name, readOnly, playable } = summary
  const title = inReaderLanguage(summary.title)
  const isOnStage = desk.show.settings.show === name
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
        <StageButton {...desk} name={name} disabled={!playable} />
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
