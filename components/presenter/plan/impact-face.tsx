// The maps of impacts, which are computed for a plan rather than read from a file.
import {
  createContext,
  use,
  useEffect,
  useState,
  useSyncExternalStore,
  type ReactElement,
} from 'react'
import { RasterToken, stillsVersion, watchStills } from '@/components/presenter/picture/stills'
import type { ImpactRaster } from '@/lib/protocol/impacts'
import type { Scenario } from '@/lib/protocol/plan'
import { serverContent } from '@/lib/render/content'
import { IMPACT_KINDS } from './impact-kinds'

/** The plan and the water of the map that a layer lies on. */
export const MapScenario = createContext<Scenario | null>(null)

/** The dome and the figures wait for the same process, and must come first during a drag. */
const PAUSE_MS = 300

interface ImpactFaceProps extends ImpactRaster {
  raster: string
}

/** Off a map it is a symbol, since a list of thumbnails is not worth computing twelve maps for. */
export function ImpactFace({ raster, impact, isChange }: ImpactFaceProps): ReactElement {
  const scenario = use(MapScenario)
  if (scenario) return <ImpactMap key={raster} raster={raster} scenario={scenario} />
  const { Icon } = IMPACT_KINDS[impact]
  return (
    <span
      aria-hidden
      className="absolute inset-0 flex items-center justify-center gap-0.5 bg-raised text-lg text-glow"
    >
      {isChange && '±'}
      <Icon className="size-5" />
    </span>
  )
}

/** One request is under way at a time, and the last picture stays until the next has come. */
function ImpactMap(props: { raster: string; scenario: Scenario }): ReactElement | null {
  const { raster, scenario } = props
  const token = use(RasterToken)
  const version = useSyncExternalStore(watchStills, stillsVersion, stillsVersion)
  const key = JSON.stringify([version, scenario])
  const [asked, setAsked] = useState({ key, scenario, pauseMs: 0 })
  const [done, setDone] = useState<{ key: string; address?: string | undefined }>()
  if (done?.key === asked.key && asked.key !== key) setAsked({ key, scenario, pauseMs: PAUSE_MS })

  useEffect(() => {
    if (token === null) return
    let wanted = true
    async function load(token: string): Promise<void> {
      // The dome is what reports a map that cannot be computed.
      const png = await serverContent(token)
        .impactMap(raster, asked.scenario)
        .catch(() => undefined)
      if (wanted) setDone({ key: asked.key, address: png && URL.createObjectURL(png) })
    }
    const pause = setTimeout(() => void load(token), asked.pauseMs)
    return () => {
      wanted = false
      clearTimeout(pause)
    }
  }, [asked, raster, token])

  const address = done?.address
  useEffect(() => () => URL.revokeObjectURL(address ?? ''), [address])

  return address ? (
    <img src={address} alt="" data-raster={raster} className="absolute size-full" />
  ) : null
}
