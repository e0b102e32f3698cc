import type { ReactElement } from 'react'
import { Group } from '@/components/presenter/controls/group'
import { Segments } from '@/components/presenter/controls/segments'
import { SelectField } from '@/components/presenter/editor/form/select-field'
import { Basemap } from '@/components/presenter/picture/basemap'
import { LayerFace } from '@/components/presenter/picture/layer-types'
import { RasterToken } from '@/components/presenter/picture/use-still'
import type { Presenter } from '@/components/presenter/use-presenter'
import { LegendCard } from '@/components/ui/legend-card'
import { RAMP_NAMES, type DatasetOptions, type DatasetSummary } from '@/lib/protocol/dataset'
import { Layer } from '@/lib/protocol/layer'

const RAMPS = RAMP_NAMES.map((value) => ({
  value,
  text: value.charAt(0).toUpperCase() + value.slice(1),
}))

interface AddedDatasetProps {
  presenter: Presenter
  summary: DatasetSummary
  options: DatasetOptions
  /** It is being drawn again. */
  busy: boolean
  onChange: (options: DatasetOptions) => void
}

/** A new layer as it lies on the map, with what can be changed about its colours. */
export function AddedDataset({
  presenter,
  summary,
  options,
  busy,
  onChange,
}: AddedDatasetProps): ReactElement {
  const { name, kind, legend, field, fields, read, warnings } = summary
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
export function withoutFlags(text: string): string {
  return text.replace(/(?<=\.) [A-Z][^.]* --[a-z].*$/, '')
}
