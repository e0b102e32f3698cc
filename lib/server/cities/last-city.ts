import * as z from 'zod'
import { CityChoice } from '@/lib/protocol/city-list'
import { parseJson } from '@/lib/protocol/json'
import type { Settings } from '@/lib/server/storage/installation'

/** The city that is on show, or was. Only a presenter's choice holds for the next start. */
const LastCity = CityChoice.extend({ isChosen: z.boolean() })
export type LastCity = z.infer<typeof LastCity>

export async function lastCity(settings: Settings): Promise<LastCity | undefined> {
  return LastCity.safeParse(parseJson((await settings.read('city')) ?? '')).data
}

export async function saveLastCity(settings: Settings, last: LastCity): Promise<void> {
  if (JSON.stringify(await lastCity(settings)) === JSON.stringify(last)) return
  await settings.write('city', JSON.stringify(last))
}
