import { Blocks, ChartColumn, ImagePlay, Layers, MapPin, Sun, Video } from 'lucide-react'
import { useState, type ReactElement } from 'react'
import { TabPanel, Tabs } from '@/components/presenter/controls/tabs'
import { BuildMap } from '@/components/presenter/plan/build-map'
import { ImpactControls } from '@/components/presenter/plan/impact-controls'
import { PlanControls } from '@/components/presenter/plan/plan-controls'
import { usePlanTool } from '@/components/presenter/plan/use-plan-tool'
import { useFetched } from '@/components/presenter/use-fetched'
import { canCommand, type Presenter } from '@/components/presenter/use-presenter'
import { CITY_FILES, CityManifest } from '@/lib/protocol/city'
import { CONTENT_ROUTES } from '@/lib/protocol/content'
import type { Marker } from '@/lib/protocol/twin'
import { CameraControls } from './camera-controls'
import type { Aiming } from './camera-moves'
import { LayerStack } from './layer-stack'
import { MarkerControls } from './marker-controls'
import { MediaControls } from './media-controls'
import { PictureMap } from './picture-map'
import { RasterToken } from './stills'
import { SunControls } from './sun-controls'
import { usePictureEditor, type PictureEditor } from './use-picture-editor'

const MANIFEST = CONTENT_ROUTES.city + CITY_FILES.manifest
const USUAL_ASPECT = 4 / 3

const TOOLS = [
  { name: 'Layers', Icon: Layers },
  { name: 'Plan', Icon: Blocks },
  { name: 'Impacts', Icon: ChartColumn },
  { name: 'Markers', Icon: MapPin },
  { name: 'Sun', Icon: Sun },
  { name: 'Camera', Icon: Video },
  { name: 'Media', Icon: ImagePlay },
] as const
type PictureTab = (typeof TOOLS)[number]['name']

export function PictureControls({ presenter }: { presenter: Presenter }): ReactElement {
  return <PictureTools presenter={presenter} editor={usePictureEditor(presenter)} />
}

interface PictureToolsProps {
  presenter: Presenter
  editor: PictureEditor
  /** For a look, which has its media in a cue of its own. */
  hidesMedia?: boolean
}

/**
 * The live map with the layers, plan, water, markers, sun, camera and media, all of which act on the dome at once.
 * It fills its parent, which must have a height, and puts the map at the side if there is room.
 */
export function PictureTools({ presenter, editor, hidesMedia }: PictureToolsProps): ReactElement {
  const city = useFetched(presenter, MANIFEST, CityManifest).data
  const planTool = usePlanTool(presenter, editor)
  const [tool, setTool] = useState<PictureTab>('Layers')
  const [aiming, setAiming] = useState<Aiming>('fly')
  const [layerId, setLayerId] = useState<string>()
  const [markerId, setMarkerId] = useState<Marker['id']>()

  const online = presenter.status.state === 'connected'
  const marker = editor.markers.find(({ id }) => id === markerId)
  const layer = editor.layers.find(({ id }) => id === layerId)
  const widthM = city?.widthM
  const aspect = city ? city.widthM / city.heightM : USUAL_ASPECT

  function pickTool(name: PictureTab): void {
    setTool(name)
    // A kind that is out of sight must not be built by a later touch.
    if (planTool.kind) planTool.pickKind(null)
  }

  return (
    <RasterToken value={online ? presenter.token : null}>
      <div
        inert={!canCommand(presenter)}
        className="[container-type:size] size-full inert:opacity-50"
      >
        <div className="flex h-full flex-col in-wide-box:flex-row">
          <div className="px-4 pt-2 [--map-height:max(40cqh,100cqh-26rem)] in-wide-box:flex-1 in-wide-box:[--map-height:calc(100cqh-3rem)]">
            {tool === 'Plan' || tool === 'Impacts' ? (
              <BuildMap editor={editor} tool={planTool} aspect={aspect} />
            ) : (
              <PictureMap
                site={planTool.survey?.site}
                editor={editor}
                aspect={aspect}
                aiming={tool === 'Camera' ? aiming : undefined}
                layer={tool === 'Layers' ? layer : undefined}
                marker={marker}
                onPickMarker={setMarkerId}
              />
            )}
          </div>
          <div className="flex min-h-0 flex-1 flex-col in-wide-box:w-94 in-wide-box:flex-none">
            <Tabs
              label="Picture"
              tabs={TOOLS.filter(({ name }) => !hidesMedia || name !== 'Media')}
              current={tool}
              onPick={pickTool}
              underlined
              className="mx-3 mt-1 shrink-0 *:min-w-10"
            />
            <TabPanel
              // Each tab starts at its top.
              key={tool}
              name={tool}
              className="relative min-h-0 flex-1 overflow-y-auto px-4 pt-2 pb-4"
            >
              {tool === 'Layers' && (
                <LayerStack
                  presenter={presenter}
                  editor={editor}
                  city={city}
                  open={layerId}
                  onOpen={setLayerId}
                />
              )}
              {tool === 'Plan' && (
                <PlanControls presenter={presenter} editor={editor} tool={planTool} />
              )}
              {tool === 'Impacts' && <ImpactControls presenter={presenter} editor={editor} />}
              {tool === 'Markers' && (
                <MarkerControls
                  editor={editor}
                  widthM={widthM}
                  marker={marker}
                  onPick={setMarkerId}
                />
              )}
              {tool === 'Sun' && <SunControls editor={editor} latitude={city?.latitude} />}
              {tool === 'Camera' && (
                <CameraControls
                  editor={editor}
                  widthM={widthM}
                  aiming={aiming}
                  onAiming={setAiming}
                />
              )}
              {tool === 'Media' && <MediaControls editor={editor} />}
            </TabPanel>
          </div>
        </div>
      </div>
    </RasterToken>
  )
}
