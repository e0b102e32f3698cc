import * as z from 'zod'
import type { Database } from './database'

type SettingName = 'first_run_done' | 'admin_password' | 'city'

const Row = z.object({ value: z.string() })

export function readSetting(database: Database, name: SettingName): string | undefined {
  return database.all(Row, 'SELECT value FROM settings WHERE name = ?', name)[0]?.value
}

export function writeSetting(database: Database, name: SettingName, value: string): void {
  database.run('INSERT OR REPLACE INTO settings (name, value) VALUES (?, ?)', name, value)
}
