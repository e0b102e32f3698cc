import { createContext, use, useEffect, useState } from 'react'
import { MAP_ROUTES, MapInfo } from '@/lib/protocol/map'

const RETRY_MS = 2000

export interface CityMap extends MapInfo {
  /** An object URL. */
  picture: string
}

/** The `city` of the show's state. */
export const CityOnShow = createContext<string | undefined>(undefined)

/** Kept for as long as the city is, so that only the first map waits for the network. */
let loaded: { city: string | undefined; map: CityMap } | null = null

async function fetchOk(route: string): Promise<Response> {
  const response = await fetch(route)
  if (!response.ok) throw new Error(`${route} answered ${response.status}`)
  return response
}

async function load(): Promise<CityMap> {
  const [info, picture] = await Promise.all([
    fetchOk(MAP_ROUTES.info).then((response) => response.json() as Promise<unknown>),
    fetchOk(MAP_ROUTES.picture).then((response) => response.blob()),
  ])
  return { ...MapInfo.parse(info), picture: URL.createObjectURL(picture) }
}

/** `null` until it has arrived. It keeps trying through a network drop. */
export function useCityMap(): CityMap | null {
  const city = use(CityOnShow)
  const [latest, setLatest] = useState(loaded)
  const [failures, setFailures] = useState(0)
  const map = latest && latest.city === city ? latest.map : null

  useEffect(() => {
    if (map) return
    load().then(
      (arrived) => setLatest((loaded = { city, map: arrived })),
      () => setTimeout(() => setFailures(failures + 1), RETRY_MS),
    )
  }, [map, city, latest, failures])

  return map
}
