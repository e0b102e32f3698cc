import { useId, useState, type FormEvent, type ReactElement } from 'react'
import { Group } from '@/components/presenter/controls/group'
import { Segments } from '@/components/presenter/controls/inputs'
import { Sheet } from '@/components/presenter/controls/sheet'
import { SelectField } from '@/components/presenter/editor/form/fields'
import { percent } from '@/components/presenter/format'
import { LayerFace } from '@/components/presenter/picture/layer-types'
import { freeId } from '@/components/presenter/picture/markers'
import { Basemap, forgetStills, RasterToken } from '@/components/presenter/picture/stills'
import { canCommand, type Presenter } from '@/components/presenter/use-presenter'
import { Button } from '@/components/ui/button'
import { Field } from '@/components/ui/field'
import { LegendCard } from '@/components/ui/legend-card'
import { Notice } from '@/components/ui/notice'
import { RAMP_NAMES, type DatasetOptions, type DatasetSummary } from '@/lib/protocol/dataset'
import { Layer } from '@/lib/protocol/layer'
import { ProgressBar } from './progress-bar'
import { useUpload, type Bundle } from './upload'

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

export function UploadSheet(props: UploadSheetProps): ReactElement {
  const { presenter, files, waiting, onClose } = props
  const formId = useId()
  const [options, setOptions] = useState<DatasetOptions>({})
  const change = (more: DatasetOptions): void => setOptions({ ...options, ...more })
  const { progress, added, refusal } = useUpload(files, options, presenter.token, ({ name }) => {
    forgetStills()
    const isShown = presenter.show?.hostConnected || presenter.displays.length > 0
    if (isShown) presenter.send({ type: 'RecacheRequest', path: name })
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
    <div className="py-4">
      <ProgressBar
        share={share}
        text={share < 1 ? `Sending… ${percent(share)}` : 'Reading it and placing it on the city…'}
      />
    </div>
  )
}

const RAMPS = RAMP_NAMES.map((value) => ({
  value,
  text: value.charAt(0).toUpperCase() + value.slice(1),
}))

interface AddedDatasetProps {
  presenter: Presenter
  summary: DatasetSummary
  options: DatasetOptions
  /** The layer is being drawn again. */
  busy: boolean
  onChange: (options: DatasetOptions) => void
}

/** A new layer as it lies on the map, with what can be changed about its colours. */
function AddedDataset(props: AddedDatasetProps): ReactElement {
  const { presenter, summary, options, busy, onChange } = props
  const { name, kind, legend, field, fields, layers, read, warnings } = summary
  return (
    <div
      inert={busy}
      className="grid items-start gap-6 transition-opacity inert:opacity-50 md:grid-cols-[1fr_21rem]"
    >
      <div
        role="img"
        aria-label="The layer on the map"
        className="relative aspect-4/3 overflow-hidden rounded-2xl bg-night ring-1 ring-line"
      >
        <RasterToken value={presenter.token}>
          <Basemap className="absolute inset-0 size-full" />
          <LayerFace layer={Layer.parse({ id: name, type: kind, raster: name })} />
        </RasterToken>
      </div>
      <div className="flex min-w-0 flex-col gap-4 *:first:mt-0">
        {legend && <LegendCard legend={legend} />}
        {layers && (
          <SelectField
            label="Layer"
            choices={layers.map((value) => ({ value, text: value }))}
            current={options.layer ?? ''}
            otherwise="As Kupol chose"
            onPick={(layer) => onChange({ layer, field: undefined })}
          />
        )}
        {fields.some((each) => each !== field) && (
          <SelectField
            label="Colour by"
            choices={fields.map((value) => ({ value, text: value }))}
            current={options.field ?? field ?? ''}
            otherwise="Nothing"
            onPick={(picked) => onChange({ field: picked })}
          />
        )}
        {legend?.kind === 'ramp' && (
          <Segments
            label="Colours"
            choices={RAMPS}
            current={options.ramp ?? 'glow'}
            onPick={(ramp) => onChange({ ramp })}
          />
        )}
        <Group title="What Kupol found">
          <ul className="flex flex-col gap-1.5 text-sm wrap-anywhere text-muted">
            {[...read, ...warnings].map((note) => (
              <li key={note}>{withoutFlags(note)}</li>
            ))}
          </ul>
        </Group>
      </div>
    </div>
  )
}

/** Leaves out the sentences about the command line, for what has a control here. */
function withoutFlags(text: string): string {
  return text.replace(/(?<=\.) [A-Z][^.]* --[a-z].*$/, '')
}
