import { useId, useState, type FormEvent, type ReactElement } from 'react'
import { Sheet } from '@/components/presenter/controls/sheet'
import { percent } from '@/components/presenter/format'
import { freeId } from '@/components/presenter/picture/markers'
import { forgetStills } from '@/components/presenter/picture/stills'
import { canCommand, type Presenter } from '@/components/presenter/use-presenter'
import { Button } from '@/components/ui/button'
import { Field } from '@/components/ui/field'
import { Notice } from '@/components/ui/notice'
import type { DatasetOptions, DatasetSummary } from '@/lib/protocol/dataset'
import { AddedDataset, withoutFlags } from './added-dataset'
import type { Bundle } from './bundles'
import { useUpload } from './use-upload'

/** What to ask for, by what a refusal needs. */
const QUESTIONS = {
  replace: { option: 'name', label: 'Another name', hint: 'To keep both.', goAhead: 'Keep both' },
  crs: {
    option: 'crs',
    label: 'Coordinate system',
    hint: 'Its EPSG code, such as 3006 for SWEREF 99 TM. Whoever made the file knows it.',
    goAhead: 'Place it',
  },
}

interface UploadSheetProps {
  presenter: Presenter
  files: Bundle<File>
  /** How many uploads come after this one. */
  waiting: number
  onClose: () => void
}

export function UploadSheet({
  presenter,
  files,
  waiting,
  onClose,
}: UploadSheetProps): ReactElement {
  const formId = useId()
  const [options, setOptions] = useState<DatasetOptions>({})
  const change = (more: DatasetOptions): void => setOptions({ ...options, ...more })
  const { progress, added, refusal } = useUpload(files, options, presenter.token, ({ name }) => {
    forgetStills()
    if (presenter.show?.hostConnected) presenter.send({ type: 'RecacheRequest', path: name })
  })
  const question = refusal?.needs && QUESTIONS[refusal.needs]

  function answer(event: FormEvent<HTMLFormElement>): void {
    event.preventDefault()
    change(Object.fromEntries(new FormData(event.currentTarget)))
  }

  function project({ name, kind }: DatasetSummary): void {
    const layers = presenter.picture?.layers ?? []
    if (!layers.some((layer) => 'raster' in layer && layer.raster === name)) {
      const layer = { id: freeId(name, layers), type: kind, raster: name, emission: 0.6 }
      presenter.send({ type: 'LayerRequest', flush: false, layers: [layer] })
    }
    onClose()
  }

  const footer = (
    <>
      {waiting > 0 && <p className="me-auto text-sm text-muted">{waiting} more to come</p>}
      <Button tone="quiet" onClick={onClose}>
        {added ? 'Keep for later' : progress === undefined ? 'Close' : 'Cancel'}
      </Button>
      {refusal?.needs === 'replace' && (
        <Button onClick={() => change({ replace: true })}>Replace it</Button>
      )}
      {question && (
        <Button tone="primary" type="submit" form={formId}>
          {question.goAhead}
        </Button>
      )}
      {added && (
        <Button
          tone="primary"
          disabled={progress !== undefined || !canCommand(presenter)}
          onClick={() => project(added)}
        >
          Show on the dome
        </Button>
      )}
    </>
  )

  return (
    <Sheet
      title={added ? 'Your layer is ready' : refusal ? 'It is not added yet' : 'Adding a layer'}
      subtitle={added?.name ?? files[0].name}
      className={added ? 'w-4xl' : 'w-lg'}
      footer={footer}
      onClose={onClose}
    >
      {refusal && (
        <Notice tone={question ? 'warning' : 'error'}>
          {question ? withoutFlags(refusal.error) : refusal.error}
        </Notice>
      )}
      {question && (
        <form id={formId} onSubmit={answer}>
          <Field
            name={question.option}
            label={question.label}
            hint={question.hint}
            required
            autoFocus
            autoComplete="off"
          />
        </form>
      )}
      {!added && progress !== undefined && <Progress share={progress} />}
      {added && (
        <AddedDataset
          presenter={presenter}
          summary={added}
          options={options}
          busy={progress !== undefined}
          onChange={(more) => change({ ...more, name: added.name, replace: true })}
        />
      )}
    </Sheet>
  )
}

function Progress({ share }: { share: number }): ReactElement {
  return (
    <div className="flex flex-col gap-3 py-4">
      <p role="status">
        {share < 1 ? `Sending… ${percent(share)}` : 'Reading it and placing it on the city…'}
      </p>
      <div className="h-2 overflow-hidden rounded-full bg-night">
        <div
          className="h-full animate-pulse rounded-full bg-glow transition-[width]"
          style={{ width: percent(share) }}
        />
      </div>
    </div>
  )
}
