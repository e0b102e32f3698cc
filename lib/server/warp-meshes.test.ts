import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { temporaryFolder } from './testing/test-hub'
import { listWarpMeshes, readWarpMesh } from './warp-meshes'

const MESH = '2\r\n2 2\r\n-1 -1 0 0 1\r\n1 -1 1 0 1\r\n-1 1 0 1 1\r\n1 1 1 1 1\r\n'

function dataFolder() {
  const folder = temporaryFolder()
  writeFileSync(join(folder, 'Mirror.data'), `\ufeff${MESH}`, 'utf16le')
  writeFileSync(join(folder, '._Mirror.data'), '')
  writeFileSync(join(folder, 'kupol.db'), 'secret')
  return folder
}

it.each(['Mirror.data', 'mirror'])('reads %s as Notepad saved it', async (name) => {
  expect((await readWarpMesh(dataFolder(), name)).nodes).toHaveLength(4)
})

it('lists only meshes', async () => {
  expect(await listWarpMeshes(dataFolder())).toEqual(['Mirror.data'])
})

it.each([
  ['missing.data', 'is not in the data folder'],
  ['kupol.db', 'must end in .data'],
  ['../Mirror.data', 'inside the data folder'],
])('refuses %s', async (name, error) => {
  await expect(readWarpMesh(dataFolder(), name)).rejects.toThrow(error)
})
