import * as z from 'zod'
import { CityChoice } from '@/lib/protocol/city-list'
import { parseJson } from '@/lib/protocol/json'
import type { Database } from '@/lib/server/storage/database'
import { readSetting, writeSetting } from '@/lib/server/storage/settings'

/** The city that is on show, or was. Only a presenter's choice holds for the next start. */
const LastCity = CityChoice.extend({ isChosen: z.boolean() })
export type LastCity = z.infer<typeof LastCity>

export function lastCity(database: Database): LastCity | undefined {
  return LastCity.safeParse(parseJson(readSetting(database, 'city') ?? '')).data
}

export function saveLastCity(database: Database, last: LastCity): void {
  if (JSON.stringify(lastCity(database)) === JSON.stringify(last)) return
  writeSetting(database, 'city', JSON.stringify(last))
}
