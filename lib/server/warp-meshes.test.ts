import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it } from 'vitest'
import { temporaryFolder } from './testing/test-hub'
import { packageWith } from './testing/test-package'
import { listWarpMeshes, warpMeshReader } from './warp-meshes'

const PARSER = 'lib/server/warp-mesh-process.ts'
const MESH = '2\r\n2 2\r\n-1 -1 0 0 1\r\n1 -1 1 0 1\r\n-1 1 0 1 1\r\n1 1 1 1 1\r\n'

function dataFolder() {
  const folder = temporaryFolder()
  writeFileSync(join(folder, 'Mirror.data'), `\ufeff${MESH}`, 'utf16le')
  writeFileSync(join(folder, '._Mirror.data'), '')
  writeFileSync(join(folder, 'kupol.db'), 'secret')
  return folder
}

it.each(['Mirror.data', 'mirror'])('reads %s as Notepad saved it', async (name) => {
  const read = warpMeshReader(dataFolder(), await packageWith(PARSER))
  expect(JSON.parse(Buffer.concat(await read(name))).nodes).toHaveLength(4)
})

it('reads a mesh again when it changes, and names the line that is wrong', async () => {
  const folder = dataFolder()
  const read = warpMeshReader(folder, await packageWith(PARSER))
  expect(await read('mirror')).toBe(await read('mirror'))
  writeFileSync(join(folder, 'Mirror.data'), MESH.slice(0, -5))
  await expect(read('mirror')).rejects.toThrow('mirror, line 6: expected x y u v i')
})

it('lists only meshes', async () => {
  expect(await listWarpMeshes(dataFolder())).toEqual(['Mirror.data'])
})

it.each([
  ['missing.data', 'is not in the data folder'],
  ['kupol.db', 'must end in .data'],
  ['../Mirror.data', 'inside the data folder'],
])('refuses %s', async (name, error) => {
  await expect(warpMeshReader(dataFolder())(name)).rejects.toThrow(error)
})
