import { Map as MapIcon } from 'lucide-react'
import type { ReactElement } from 'react'
import { IconButton } from '@/components/presenter/controls/icon-button'
import { Slider } from '@/components/presenter/controls/inputs'
import { impactLayer } from '@/components/presenter/picture/layer-types'
import { freeId, isDirectors } from '@/components/presenter/picture/markers'
import type { PictureEditor } from '@/components/presenter/picture/use-picture-editor'
import type { Presenter } from '@/components/presenter/use-presenter'
import { IMPACT_RASTER_PREFIX, type ImpactName } from '@/lib/protocol/impacts'
import { MAX_LAYERS, type Layer } from '@/lib/protocol/layer'
import { FigureTable } from './figures'
import { IMPACT_KINDS } from './impact-kinds'

const HIGHEST_LEVEL_M = 10
const HEAVIEST_RAIN_MM = 200

interface ImpactControlsProps {
  presenter: Presenter
  editor: PictureEditor
}

/** The water, and the figures that follow from it and the plan. */
export function ImpactControls({ presenter: { show }, editor }: ImpactControlsProps): ReactElement {
  const { levelM, rainMm } = editor.flood

  function mapButton(name: ImpactName): ReactElement {
    const raster = IMPACT_RASTER_PREFIX + name
    const showsIt = (layer: Layer): boolean =>
      'raster' in layer && layer.raster.toLowerCase() === raster
    const isOn = editor.layers.some(showsIt)
    const toggle = (): void =>
      isOn
        ? editor.arrange(editor.layers.filter((layer) => !showsIt(layer) && !isDirectors(layer)))
        : editor.addLayer({ ...impactLayer(raster), id: freeId(raster, editor.layers) })
    return (
      <IconButton
        icon={MapIcon}
        label={`Map: ${IMPACT_KINDS[name].map}`}
        aria-pressed={isOn}
        disabled={!isOn && editor.layers.length >= MAX_LAYERS}
        onClick={toggle}
        className="-me-2"
      />
    )
  }

  return (
    <div className="flex flex-col gap-2">
      <div>
        <Slider
          label="Water"
          value={levelM}
          max={Math.max(HIGHEST_LEVEL_M, levelM)}
          step={0.1}
          text={levelM === 0 ? 'Normal' : `+${Number(levelM.toFixed(2))} m`}
          onChange={(levelM) => editor.changeFlood({ levelM })}
        />
        <Slider
          label="Rain"
          value={rainMm}
          max={Math.max(HEAVIEST_RAIN_MM, rainMm)}
          step={5}
          text={rainMm === 0 ? 'None' : `${Math.round(rainMm)} mm`}
          onChange={(rainMm) => editor.changeFlood({ rainMm })}
        />
      </div>
      <FigureTable
        figures={show?.impacts}
        reasons={show?.impactsMissing}
        isPending={show?.impactsPending}
        action={mapButton}
      />
    </div>
  )
}
