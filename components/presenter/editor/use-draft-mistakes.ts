import { useEffect, useMemo, useState } from 'react'
import { useMedia } from '@/components/presenter/media/use-media'
import { mediaIn, mediaTrouble } from '@/lib/authoring/check-media'
import { checkShow, missingRaster, rastersIn } from '@/lib/authoring/check-show'
import type { Draft } from '@/lib/authoring/draft'
import { flaw, type Mistake } from '@/lib/authoring/mistake'
import { CONTENT_ROUTES } from '@/lib/protocol/content'

/** All that is wrong with a draft. Rasters are looked for again whenever `occasion` changes. */
export function useDraftMistakes(draft: Draft, token: string, occasion: string): Mistake[] {
  const found = useMemo(() => checkShow(draft).mistakes, [draft])
  const uses = useMemo(() => rastersIn(draft), [draft])
  const { listed } = useMedia()
  const ofMedia = useMemo(
    () =>
      mediaIn(draft).flatMap((use) => {
        const trouble = listed && mediaTrouble(use, listed)
        return trouble ? flaw(use.path, trouble) : []
      }),
    [draft, listed],
  )
  const [missing, setMissing] = useState<string[]>([])
  const names = [...new Set(uses.map(({ name }) => name))].sort().join('\n')

  useEffect(() => {
    let wanted = true
    const lookups = names.split('\n').map(async (name) => {
      return name && (await isMissing(name, token)) ? [name] : []
    })
    void Promise.all(lookups).then((results) => wanted && setMissing(results.flat()))
    return () => {
      wanted = false
    }
  }, [names, token, occasion])

  return [
    ...found,
    ...uses.filter(({ name }) => missing.includes(name)).map(missingRaster),
    ...ofMedia,
  ]
}

async function isMissing(name: string, token: string): Promise<boolean> {
  const url = `${CONTENT_ROUTES.raster}?${new URLSearchParams({ name })}`
  const headers = { authorization: `Bearer ${token}` }
  const response = await fetch(url, { method: 'HEAD', headers }).catch(() => undefined)
  return response?.status === 404 || response?.status === 400
}
