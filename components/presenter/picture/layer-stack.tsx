import { ArrowDown, ArrowUp, ChevronDown, Plus, Trash2 } from 'lucide-react'
import { useState, type ReactElement } from 'react'
import { Hint } from '@/components/presenter/controls/group'
import { IconButton } from '@/components/presenter/controls/icon-button'
import { Segments, Slider } from '@/components/presenter/controls/inputs'
import { percent } from '@/components/presenter/format'
import type { Presenter } from '@/components/presenter/use-presenter'
import { Button } from '@/components/ui/button'
import { classNames } from '@/components/ui/class-names'
import { Switch } from '@/components/ui/switch'
import type { CityManifest } from '@/lib/protocol/city'
import { Crop, MAX_LAYERS, type Layer } from '@/lib/protocol/layer'
import { LayerPicker } from './layer-picker'
import { layerName, layerType, Thumbnail } from './layer-types'
import { freeId, isDirectors } from './markers'
import type { LayerEdit, PictureEditor } from './use-picture-editor'

interface LayerStackProps {
  presenter: Presenter
  editor: PictureEditor
  city: CityManifest | undefined
  /** The id of the layer whose settings are open. */
  open: string | undefined
  onOpen: (id: string | undefined) => void
}

export function LayerStack(props: LayerStackProps): ReactElement {
  const { presenter, editor, city, open, onOpen } = props
  const [picking, setPicking] = useState(false)

  function add(layer: Layer): void {
    const id = freeId(layer.id, editor.layers)
    editor.addLayer({ ...layer, id })
    onOpen(id)
    setPicking(false)
  }

  if (picking) {
    return (
      <LayerPicker
        presenter={presenter}
        city={city}
        onPick={add}
        onCancel={() => setPicking(false)}
      />
    )
  }

  return (
    <div className="flex flex-col gap-2">
      {editor.layers.length === 0 && <Hint>The city has no layers on it.</Hint>}
      <ul aria-label="Layers, from the top" className="-mx-1 flex flex-col empty:hidden">
        {editor.layers.toReversed().map((layer) => (
          <LayerRow
            key={layer.id}
            editor={editor}
            layer={layer}
            name={layerName(layer, city)}
            blanked={presenter.picture?.blanked.includes(layer.id) ?? false}
            isOpen={layer.id === open}
            onToggle={() => onOpen(layer.id === open ? undefined : layer.id)}
          />
        ))}
      </ul>
      <Button disabled={editor.layers.length >= MAX_LAYERS} onClick={() => setPicking(true)}>
        <Plus className="size-4" />
        Add a layer
      </Button>
      <Switch
        label="Traffic"
        hint="From your feed, or else simulated."
        on={editor.traffic}
        onSwitch={editor.showTraffic}
      />
    </div>
  )
}

const CROPS = [
  { value: undefined, text: 'Whole' },
  { value: 'slice', text: 'Slice' },
  { value: 'circle', text: 'Circle' },
] as const

const FIRST_CROPS = {
  slice: Crop.parse({ type: 'slice', slice: { max_u: 0.5 } }),
  circle: Crop.parse({ type: 'circle', circle: { radius: 0.2 } }),
}

const BRIGHTEST = 4

interface LayerRowProps {
  editor: PictureEditor
  layer: Layer
  name: string
  /** Its picture was too large to be sent to the dashboard. */
  blanked: boolean
  isOpen: boolean
  onToggle: () => void
}

function LayerRow({ editor, layer, name, blanked, isOpen, onToggle }: LayerRowProps): ReactElement {
  const fixed = isDirectors(layer)
  const facts = [
    fixed ? 'Follows the answers' : layerType(layer.type).name,
    percent(layer.opacity),
    layer.crop && 'cropped',
    blanked && 'only on the dome',
  ]

  return (
    <li aria-label={name} className={classNames('rounded-2xl', isOpen && 'bg-panel')}>
      <button
        type="button"
        disabled={fixed}
        aria-expanded={fixed ? undefined : isOpen}
        onClick={onToggle}
        className="flex w-full items-center gap-3 rounded-2xl p-2 text-start text-sm -outline-offset-2 not-disabled:cursor-pointer not-disabled:hover:bg-panel"
      >
        <Thumbnail layer={layer} className="w-13" />
        <span className="flex min-w-0 flex-1 flex-col items-start">
          <bdi className="max-w-full truncate font-medium">{name}</bdi>
          <span className="text-xs text-muted tabular-nums">
            {facts.filter(Boolean).join(' · ')}
          </span>
        </span>
        {!fixed && (
          <ChevronDown
            className={classNames('me-1 size-4 text-muted transition', isOpen && 'rotate-180')}
          />
        )}
      </button>
      {isOpen && <LayerSettings editor={editor} layer={layer} />}
    </li>
  )
}

function LayerSettings({ editor, layer }: Pick<LayerRowProps, 'editor' | 'layer'>): ReactElement {
  const { opacity, emission, crop } = layer
  const { Controls } = layerType(layer.type)
  const change = (fields: LayerEdit): void => editor.changeLayer(layer.id, fields)
  const stack = editor.layers.filter((each) => !isDirectors(each))
  const at = stack.indexOf(layer)
  const others = stack.toSpliced(at, 1)
  const moveTo = (place: number): void => editor.arrange(others.toSpliced(place, 0, layer))

  return (
    <div className="flex flex-col px-3 pb-2.5">
      <Slider
        label="Opacity"
        value={opacity}
        text={percent(opacity)}
        onChange={(opacity) => change({ opacity })}
      />
      <Slider
        label="Emission"
        value={emission}
        max={BRIGHTEST}
        step={0.1}
        text={emission === 0 ? 'Sunlit' : emission.toFixed(1)}
        onChange={(emission) => change({ emission })}
      />
      {Controls && <Controls layer={layer} onChange={change} />}
      <div className="-me-2 mt-1 flex items-center">
        <div className="me-1 min-w-0 flex-1">
          <Segments
            label="Crop"
            choices={CROPS}
            current={crop?.type}
            onPick={(type) =>
              type !== crop?.type && change({ crop: type ? FIRST_CROPS[type] : null })
            }
          />
        </div>
        <div className="flex *:w-9.5">
          <IconButton
            icon={ArrowUp}
            label="Move up"
            disabled={at === others.length}
            onClick={() => moveTo(at + 1)}
          />
          <IconButton
            icon={ArrowDown}
            label="Move down"
            disabled={at === 0}
            onClick={() => moveTo(at - 1)}
          />
          <IconButton icon={Trash2} label="Remove layer" onClick={() => editor.arrange(others)} />
        </div>
      </div>
    </div>
  )
}
