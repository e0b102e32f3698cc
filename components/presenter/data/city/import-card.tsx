import {
  Check,
  ChevronRight,
  FileUp,
  LoaderCircle,
  TriangleAlert,
  type LucideIcon,
} from 'lucide-react'
import { createContext, use, useLayoutEffect, type ReactElement } from 'react'
import { percent } from '@/components/presenter/format'
import { classNames } from '@/components/ui/class-names'
import { FilePickers } from './source-list'
import { CITY_LIMIT, type CityImporting } from './use-city-import'

export const CITY_FORMATS = `Buildings, streets and elevation together, as files, a folder or a zip of up to ${CITY_LIMIT}.`

export const CityImportContext = createContext<{
  importing?: CityImporting
  /** While the card is in sight, what is dropped on the dashboard is a city. */
  setCardShown: (isShown: boolean) => void
}>({ setCardShown: () => {} })

/** Begins an import, or leads back to the one that there is. */
export function ImportCard(): ReactElement | null {
  const { importing, setCardShown } = use(CityImportContext)
  useLayoutEffect(() => {
    setCardShown(true)
    return () => setCardShown(false)
  }, [setCardShown])
  if (!importing) return null

  if (!importing.draft) {
    return (
      <div className="flex flex-col items-center gap-1 rounded-xl border border-dashed border-muted/40 px-2 py-4 text-center">
        <p className="text-sm font-medium">Drop your own city here</p>
        <p className="pb-2 text-xs text-balance text-muted">{CITY_FORMATS}</p>
        <FilePickers verb="Choose" onPick={importing.add} />
      </div>
    )
  }
  const [Icon, look, text] = statusOf(importing)
  return (
    <button
      type="button"
      onClick={() => importing.setOpen(true)}
      className="flex w-full cursor-pointer items-center gap-3 rounded-xl border border-glow/40 bg-glow/8 p-1.5 pe-3.5 text-start text-sm"
    >
      <span className="grid aspect-8/5 w-22 shrink-0 place-items-center rounded-lg bg-night">
        <Icon className={classNames('size-5', look)} />
      </span>
      <span className="flex min-w-0 flex-1 flex-col items-start wrap-anywhere">
        <bdi className="font-medium">{importing.draft.order?.name || 'New city'}</bdi>
        <span className="line-clamp-1 text-xs text-muted">{text}</span>
      </span>
      <ChevronRight className="size-4 shrink-0 text-muted" />
    </button>
  )
}

function statusOf({ draft, sent }: CityImporting): [LucideIcon, look: string, text: string] {
  const busy = 'animate-spin text-glow'
  if (sent !== undefined) return [LoaderCircle, busy, `Sending… ${percent(sent)}`]
  switch (draft?.stage.name) {
    case 'running':
      return [LoaderCircle, busy, `${draft.stage.steps.at(-1)}…`]
    case 'refused':
      return [TriangleAlert, 'text-glow', 'The import needs your help']
    case 'ready':
      return [Check, 'text-good', 'Imported. Take a look']
    default:
      return [FileUp, 'text-muted', 'Not imported yet']
  }
}
