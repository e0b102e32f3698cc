import * as z from 'zod'
import type { Database } from './database'
import type { SettingName, Settings } from './installation'

const Row = z.object({ value: z.string() })

export class SqliteSettings implements Settings {
  constructor(private readonly database: Database) {}

  read(name: SettingName): string | undefined {
    return this.database.all(Row, 'SELECT value FROM settings WHERE name = ?', name)[0]?.value
  }

  write(name: SettingName, value: string): void {
    this.database.run('INSERT OR REPLACE INTO settings (name, value) VALUES (?, ?)', name, value)
  }

  writeIfUnset(name: SettingName, value: string): boolean {
    return this.database.transaction(() => {
      if (this.read(name)) return false
      this.write(name, value)
      return true
    })
  }
}
