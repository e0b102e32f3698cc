import { useEffect, useState } from 'react'
import type { Presenter } from '@/components/presenter/use-presenter'
import { bareSite } from '@/lib/plan/bare-site'
import { Site } from '@/lib/plan/site'
import { decodeSite } from '@/lib/plan/site-file'
import { CITY_FILES, CityManifest } from '@/lib/protocol/city'
import { serverContent } from '@/lib/render/content'

export interface LoadedSite {
  site: Site
  /** Without it the site is bare, so shapes have their sizes but know no street or building. */
  isSurveyed: boolean
}

/** All the maps on the page share one. */
let latest: { city: unknown; survey: Promise<LoadedSite> } | undefined

async function loadSurvey(token: string): Promise<LoadedSite> {
  const content = serverContent(token)
  const manifest = CityManifest.parse(
    JSON.parse(await (await content.cityFile(CITY_FILES.manifest)).text()),
  )
  const bare = { site: bareSite(manifest), isSurveyed: false }
  if (manifest.format === 1) return bare
  const packed = await content.cityFile(CITY_FILES.site)
  // The server reports a damaged file, and fetching it again would not help.
  return readSite(packed).then(
    (site) => ({ site, isSurveyed: true }),
    () => bare,
  )
}

async function readSite(packed: Blob): Promise<Site> {
  const unpacked = new Response(packed.stream().pipeThrough(new DecompressionStream('gzip')))
  return new Site(decodeSite(new Uint8Array(await unpacked.arrayBuffer())))
}

const RETRY_MS = 5000

/** The streets and buildings of the city on show, once they have come. */
export function useSurvey({ token, status, show }: Presenter): LoadedSite | undefined {
  const [loaded, setLoaded] = useState<{ city: unknown; survey: LoadedSite }>()
  const city = show?.city
  const online = status.state === 'connected'

  useEffect(() => {
    if (!online) return
    let wanted = true
    let retry: ReturnType<typeof setTimeout> | undefined
    function load(): void {
      if (!latest || latest.city !== city) latest = { city, survey: loadSurvey(token) }
      const asked = latest
      asked.survey.then(
        (survey) => wanted && setLoaded({ city, survey }),
        () => {
          if (latest === asked) latest = undefined
          if (wanted) retry = setTimeout(load, RETRY_MS)
        },
      )
    }
    load()
    return () => {
      wanted = false
      clearTimeout(retry)
    }
  }, [city, online, token])

  return loaded?.city === city ? loaded?.survey : undefined
}
