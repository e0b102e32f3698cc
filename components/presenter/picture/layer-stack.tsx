import { Plus } from 'lucide-react'
import { useState, type ReactElement } from 'react'
import { Hint } from '@/components/presenter/controls/group'
import type { Presenter } from '@/components/presenter/use-presenter'
import { Button } from '@/components/ui/button'
import { Switch } from '@/components/ui/switch'
import type { CityManifest } from '@/lib/protocol/city'
import { MAX_LAYERS, type Layer } from '@/lib/protocol/layer'
import { LayerPicker } from './layer-picker'
import { LayerRow } from './layer-row'
import { layerName } from './layer-types'
import { freeId } from './markers'
import type { PictureEditor } from './use-picture-editor'

interface LayerStackProps {
  presenter: Presenter
  editor: PictureEditor
  city: CityManifest | undefined
  /** The id of the layer whose settings are open. */
  open: string | undefined
  onOpen: (id: string | undefined) => void
}

export function LayerStack({
  presenter,
  editor,
  city,
  open,
  onOpen,
}: LayerStackProps): ReactElement {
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
