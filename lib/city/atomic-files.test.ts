import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { open } from 'node:fs/promises'
import { join } from 'node:path'
import { expect, it, vi } from 'vitest'
import { temporaryFolder } from '@/lib/server/testing/temporary-folder'
import { renameSynced, writeFileAtomically } from './atomic-files'

it('replaces a file, and leaves no draft even if that fails', async () => {
  const folder = temporaryFolder()
  for (const text of ['old', 'new']) await writeFileAtomically(join(folder, 'a'), text)
  mkdirSync(join(folder, 'b'))
  await expect(writeFileAtomically(join(folder, 'b'), 'text')).rejects.toThrow()
  expect([readdirSync(folder), readFileSync(join(folder, 'a'), 'utf8')]).toEqual([
    ['a', 'b'],
    'new',
  ])
})

it('syncs every file and folder before the rename, and the parent after it', async () => {
  const folder = temporaryFolder()
  mkdirSync(join(folder, 'draft/inner'), { recursive: true })
  for (const file of ['draft/a', 'draft/inner/b']) writeFileSync(join(folder, file), 'text')
  const handle = await open(join(folder, 'draft/a'))
  await handle.close()
  const seen = []
  vi.spyOn(Object.getPrototypeOf(handle), 'sync').mockImplementation(async () => {
    seen.push(...readdirSync(folder))
  })
  await renameSynced(join(folder, 'draft'), join(folder, 'city'))
  expect(seen).toEqual(['draft', 'draft', 'draft', 'draft', 'city'])
})
