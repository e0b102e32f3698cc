import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { temporaryFolder } from '@/lib/server/testing/test-hub'
import { loadEnvFile } from './flags'

const TEXT = 'KUPOL_CITY="Malmö"\r\n# A comment\r\nKUPOL_PORT=4000\r\nKUPOL_HOST_TOKEN=\r\n'

it.each([
  ['UTF-8', Buffer.from(TEXT)],
  ['UTF-8 with a mark', Buffer.from(`\ufeff${TEXT}`)],
  ['UTF-16', Buffer.from(`\ufeff${TEXT}`, 'utf16le')],
  ['big-endian UTF-16', Buffer.from(`\ufeff${TEXT}`, 'utf16le').swap16()],
])('reads %s, under what the environment already sets', (_encoding, bytes) => {
  const path = join(temporaryFolder(), '.env')
  writeFileSync(path, bytes)
  const environment = { KUPOL_PORT: '5000' }
  loadEnvFile(path, environment)
  expect(environment).toEqual({ KUPOL_CITY: 'Malmö', KUPOL_PORT: '5000' })
})
