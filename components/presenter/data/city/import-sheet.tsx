import { Check, LoaderCircle } from 'lucide-react'
import { useId, useState, type FormEvent, type ReactElement } from 'react'
import { ConfirmDialog, type Confirmation } from '@/components/presenter/controls/confirm-button'
import { Sheet } from '@/components/presenter/controls/sheet'
import { isolated } from '@/components/presenter/format'
import type { Presenter } from '@/components/presenter/use-presenter'
import { Button } from '@/components/ui/button'
import { Notice } from '@/components/ui/notice'
import { Switch } from '@/components/ui/switch'
import {
  CITY_IMPORT_ROUTES,
  type CityImport,
  type CityOrder,
  type ImportedCity,
} from '@/lib/protocol/city-import'
import { ImportResult } from './import-result'
import { OrderForm } from './order-form'
import type { PlainNote } from './questions'
import type { CityImporting } from './use-city-import'

interface ImportSheetProps {
  presenter: Presenter
  importing: CityImporting
}

const NEW_ORDER: CityOrder = { name: '', roles: {}, settings: {} }

export function changeOfCity(title: string): Confirmation {
  return {
    title: 'Change the city now?',
    text: `The show goes on from this scene in ${isolated(title)}, with the same guests.`,
    goAhead: 'Change city',
  }
}

/** Closing it only hides it. The import goes on, and Setup leads back to it. */
export function ImportSheet({ presenter, importing }: ImportSheetProps): ReactElement | null {
  const { draft, isOpen } = importing
  const [edited, setEdited] = useState<CityOrder>()
  /** The presenter has gone back from the result of this run. */
  const [adjusting, setAdjusting] = useState<{ runs: number; note?: PlainNote }>()
  if (!isOpen) return null

  const stage = draft?.stage
  const isAdjusting = adjusting !== undefined && adjusting.runs === draft?.runs
  if (stage?.name === 'running') return <RunningSheet importing={importing} steps={stage.steps} />
  if (draft && stage?.name === 'ready' && !isAdjusting && importing.sent === undefined) {
    const adjust = (note?: PlainNote): void => {
      const order = draft.order ?? NEW_ORDER
      setEdited({ ...order, settings: { ...order.settings, ...note?.suggested } })
      setAdjusting({ runs: draft.runs, note })
    }
    return <ReadySheet {...{ presenter, importing, draft }} city={stage.city} onAdjust={adjust} />
  }
  return (
    <OrderSheet
      // A refusal is at the top, wherever the form was scrolled to.
      key={draft?.runs ?? 0}
      importing={importing}
      order={edited ?? draft?.order ?? NEW_ORDER}
      note={isAdjusting ? adjusting.note : undefined}
      onChange={setEdited}
      onBack={stage?.name === 'ready' ? () => setAdjusting(undefined) : undefined}
    />
  )
}

function DiscardButton({ importing }: Pick<ImportSheetProps, 'importing'>): ReactElement {
  return (
    <Button
      tone="quiet"
      className="-ms-3 me-auto"
      disabled={importing.isBusy}
      onClick={importing.discard}
    >
      Discard
    </Button>
  )
}

function OrderSheet({
  onBack,
  ...form
}: Parameters<typeof OrderForm>[0] & { onBack?: () => void }): ReactElement {
  const { importing, order } = form
  const { draft, sent, failure, isBusy } = importing
  const formId = useId()
  function submit(event: FormEvent): void {
    event.preventDefault()
    importing.run(order)
  }

  const footer = (
    <>
      <DiscardButton importing={importing} />
      {onBack && <Button onClick={onBack}>Back</Button>}
      <Button
        tone="primary"
        type="submit"
        form={formId}
        disabled={isBusy || sent !== undefined || !draft?.sources.length}
      >
        {draft?.runs ? 'Import again' : 'Import'}
      </Button>
    </>
  )
  const title = draft?.stage.name === 'refused' ? 'It is not imported yet' : 'Import a city'
  return (
    <Sheet title={title} className="w-2xl" footer={footer} onClose={() => importing.setOpen(false)}>
      {failure && <Notice tone="error">{failure}</Notice>}
      <form id={formId} onSubmit={submit} className="flex flex-col gap-4">
        <OrderForm {...form} />
      </form>
    </Sheet>
  )
}

function RunningSheet({
  importing,
  steps,
}: {
  importing: CityImporting
  steps: string[]
}): ReactElement {
  const { draft, failure, isBusy, stop, setOpen } = importing
  const footer = (
    <>
      <Button tone="quiet" disabled={isBusy} onClick={stop}>
        Cancel
      </Button>
      <Button onClick={() => setOpen(false)}>Back to the show</Button>
    </>
  )
  return (
    <Sheet
      title={`Importing ${isolated(draft?.order?.name ?? '')}`}
      subtitle="The show is not disturbed. You can come back to this under Setup."
      className="w-2xl"
      footer={footer}
      onClose={() => setOpen(false)}
    >
      {failure && <Notice tone="error">{failure}</Notice>}
      <ol className="flex h-44 flex-col gap-3 pt-3 text-sm">
        {steps.slice(0, -1).map((step, index) => (
          <li key={index} className="flex items-center gap-3 text-muted">
            <Check className="size-4.5 shrink-0 text-good" />
            <span className="truncate">{step}</span>
          </li>
        ))}
        <li className="flex items-center gap-3 font-medium">
          <LoaderCircle className="size-4.5 shrink-0 animate-spin text-glow" />
          <span role="status" className="truncate">
            {steps.at(-1)}…
          </span>
        </li>
      </ol>
    </Sheet>
  )
}

interface ReadySheetProps extends ImportSheetProps {
  draft: CityImport
  city: ImportedCity
  onAdjust: (note?: PlainNote) => void
}

function ReadySheet({
  presenter,
  importing,
  draft,
  city,
  onAdjust,
}: ReadySheetProps): ReactElement {
  const { failure, isBusy, keep, setOpen } = importing
  const { id, runs, namesake, order } = draft
  const name = order?.name ?? ''
  const [wantsReplacing, setReplacing] = useState(false)
  const [isConfirming, setConfirming] = useState(false)
  const replace = wantsReplacing && namesake !== undefined
  // Pins that are on their way belong to the map that they were put on.
  const isLocked = presenter.show?.question?.open ?? false
  const isShowRunning = (presenter.show?.elapsed.showMs ?? null) !== null
  const putOnShow = (): void => keep({ show: true, replace })

  const footer = (
    <>
      <DiscardButton importing={importing} />
      {isLocked && <p className="text-sm text-muted">Close the question to change the city.</p>}
      <Button tone="quiet" disabled={isBusy} onClick={() => onAdjust()}>
        Adjust
      </Button>
      <Button
        disabled={isBusy || (replace && namesake === 'shown')}
        onClick={() => keep({ show: false, replace })}
      >
        Keep for later
      </Button>
      <Button
        tone="primary"
        disabled={isBusy || isLocked}
        onClick={isShowRunning ? () => setConfirming(true) : putOnShow}
      >
        Put on show
      </Button>
    </>
  )
  return (
    <>
      <Sheet
        title={`${isolated(name)} is ready`}
        subtitle={[city.position, city.credit].filter(Boolean).join(' · ')}
        className="w-5xl"
        footer={footer}
        onClose={() => setOpen(false)}
      >
        {failure && <Notice tone="error">{failure}</Notice>}
        <ImportResult
          city={city}
          previewUrl={`${CITY_IMPORT_ROUTES.preview}?id=${id}&run=${runs}`}
          token={presenter.token}
          onMend={onAdjust}
        >
          {namesake && (
            <Switch
              label={`Replace the earlier ${isolated(name)}`}
              hint={
                namesake === 'shown'
                  ? 'That is on show, and stays until you put this one on show.'
                  : 'Otherwise both are kept.'
              }
              on={replace}
              onSwitch={setReplacing}
            />
          )}
        </ImportResult>
      </Sheet>
      {isConfirming && (
        <ConfirmDialog
          confirmation={changeOfCity(name)}
          onConfirm={putOnShow}
          onClose={() => setConfirming(false)}
        />
      )}
    </>
  )
}
