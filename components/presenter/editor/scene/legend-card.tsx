import { Palette, Plus, Trash2, X } from 'lucide-react'
import type { ReactElement } from 'react'
import { IconButton } from '@/components/presenter/controls/icon-button'
import { Segments } from '@/components/presenter/controls/segments'
import { field, items, narrowed, type Binding } from '@/components/presenter/editor/form/binding'
import { Card } from '@/components/presenter/editor/form/card'
import { useMistakes } from '@/components/presenter/editor/form/form-context'
import { MistakeNotes } from '@/components/presenter/editor/form/labelled'
import { TextField } from '@/components/presenter/editor/form/text-field'
import { Button } from '@/components/ui/button'
import type { Legend } from '@/lib/protocol/legend'
import { optionColor } from '@/lib/protocol/option-color'

type Stop = Legend['stops'][number]

const STYLES = [
  { value: 'swatches', text: 'Separate colours' },
  { value: 'ramp', text: 'A blend' },
] as const

const newStop = (index: number): Stop => ({ color: optionColor({}, index), label: '' })

export function LegendCard({ legend }: { legend: Binding<Legend | undefined> }): ReactElement {
  if (legend.value) {
    const remove = (
      <IconButton icon={Trash2} label="Remove the legend" onClick={() => legend.set(undefined)} />
    )
    return (
      <Card icon={Palette} title="Legend" action={remove}>
        <LegendFields legend={narrowed(legend, legend.value)} />
      </Card>
    )
  }

  const add = (): void => legend.set({ title: '', kind: 'swatches', stops: [0, 1].map(newStop) })
  return (
    <Card
      icon={Palette}
      title="Legend"
      action={<IconButton icon={Plus} label="Write a legend" onClick={add} />}
    >
      <p className="-mt-1 text-sm text-muted">
        The city’s layers bring their own. Write one to explain other colours.
      </p>
    </Card>
  )
}

function LegendFields({ legend }: { legend: Binding<Legend> }): ReactElement {
  const stops = field(legend, 'stops')
  const kind = field(legend, 'kind')
  return (
    <>
      <TextField label="Legend title" text={field(legend, 'title')} />
      <Segments label="Style" choices={STYLES} current={kind.value} onPick={kind.set} />
      <ol className="flex flex-col gap-2">
        {items(stops).map((stop, index) => (
          <StopRow
            key={index}
            stop={stop}
            name={`colour ${index + 1}`}
            onDelete={() => stops.set(stops.value.filter((_, at) => at !== index))}
          />
        ))}
      </ol>
      <Button
        tone="quiet"
        className="-my-2 -ms-2 self-start"
        onClick={() => stops.set([...stops.value, newStop(stops.value.length)])}
      >
        <Plus className="size-4" />
        Add a colour
      </Button>
      <TextField label="Caveat" placeholder="Such as “An estimate”" text={field(legend, 'note')} />
    </>
  )
}

interface StopRowProps {
  stop: Binding<Stop>
  name: string
  onDelete: () => void
}

function StopRow({ stop, name, onDelete }: StopRowProps): ReactElement {
  const color = field(stop, 'color')
  return (
    <li>
      <div className="flex items-start gap-2">
        <span
          className="size-11 shrink-0 rounded-xl border-8 border-night ring-1 ring-line outline-glow has-focus-visible:outline-2"
          style={{ backgroundColor: color.value }}
        >
          <input
            type="color"
            aria-label={`Pick ${name}`}
            value={color.value}
            onChange={(event) => color.set(event.target.value, color.path)}
            className="-m-2 size-11 cursor-pointer opacity-0"
          />
        </span>
        <TextField
          label={`Meaning of ${name}`}
          bare
          placeholder="What it means"
          text={field(stop, 'label')}
          className="flex-1"
        />
        <IconButton
          icon={X}
          label={`Delete ${name}`}
          className="-ms-1 -me-2.5"
          onClick={onDelete}
        />
      </div>
      <MistakeNotes mistakes={useMistakes(color.path)} />
    </li>
  )
}
