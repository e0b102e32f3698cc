import { join } from 'node:path'
import { expect, onTestFinished, test, vi } from 'vitest'
import { sharp } from '@/lib/city/raster/sharp'
import {
  cluster,
  folderWith,
  picture,
  planar,
  sgc,
  single,
  windowOf,
} from '@/lib/projectors/testing/files'
import { projectorsCommand } from './projectors-command'

async function check(...args) {
  const log = vi
    .spyOn(console, 'log')
    .mockClear()
    .mockImplementation(() => {})
  onTestFinished(() => void (process.exitCode = undefined))
  await projectorsCommand('.').parseAsync(['check', ...args], { from: 'user' })
  return { text: log.mock.calls.join('\n'), status: process.exitCode ?? 0 }
}

const UP = { projection: planar(90, 90, { pitch: 90 }) }

test('lists the windows, what is ignored and how much is lit', async () => {
  const viewport = { name: 'Front\x1b', mesh: 'D:/dome/A.sgc', mask: 'a.png' }
  const folder = folderWith({
    'dome.json': cluster([[windowOf([UP])], [windowOf([viewport], { stereo: 'active' })]]),
    'a.sgc': sgc({ angles: [45, -45, -45, 45] }),
    'a.png': await picture([[255]]),
  })
  const { text, status } = await check(join(folder, 'dome.json'))
  expect([text, status]).toEqual([expect.stringContaining('Taken for an operator’s screen'), 0])
  expect(text).toContain(`
  Node 1
    Window 0: 200 × 100, stereo active (ignored)
      Viewport 0 "Front\ufffd": the mesh’s frustum, azimuth 0°, altitude 0°, lights 16.7%
        mesh a.sgc, blend mask a.png
  Ignored
    dome.json, line 41: stereo "active": a browser cannot give active stereo. Use a window for each eye.
  16.7% of the dome is lit, and 0% by two projectors or more.

1 configuration, none with errors.`)
})

test('checks each configuration of a folder, also as JSON, and fails if one has an error', async () => {
  const data = folderWith({
    'projectors/site/good.json': single(UP),
    'projectors/site/old/broken.xml': '<Cluster>\n<Node>\n</Cluster>',
    'projectors/site/notes.json': '{}',
  })
  const { text, status } = await check('site', '--data', data, '--json')
  expect([JSON.parse(text), status]).toMatchObject([
    {
      configurations: [
        { path: 'good.json', errors: [], coverage: { lit: expect.closeTo(1 / 3, 2) } },
        { path: 'old/broken.xml', errors: [{ file: 'old/broken.xml', line: 3 }] },
      ],
      skipped: ['notes.json'],
    },
    1,
  ])
})

test('draws each projector in a colour of its own, with the front at the bottom', async () => {
  const viewports = [0, 90].map((yaw) => ({ projection: planar(60, 60, { yaw, pitch: 30 }) }))
  const folder = folderWith({ 'dome.json': cluster([[windowOf(viewports)]]) })
  await check(folder, '--coverage', join(folder, 'dome.png'))
  const { data, info } = await sharp(join(folder, 'dome.png'))
    .raw()
    .toBuffer({ resolveWithObject: true })
  const [front, right, back] = [
    [830, 1400],
    [1400, 830],
    [830, 200],
  ].map(([x, y]) => data.subarray((y * info.width + x) * info.channels))
  expect([front[0] > 2 * front[2], right[2] > right[1] + 15, back[2] < 60]).toEqual([
    true,
    true,
    true,
  ])
})

test('says why there is nothing to check or to draw', async () => {
  const folder = folderWith({
    'a.json': single(UP),
    'b.json': single({ mesh: 'b.obj' }),
    'c/c.txt': '',
  })
  const png = join(folder, 'a.png')
  await expect(check(join(folder, 'none'))).rejects.toThrow('There is no file or folder')
  await expect(check(join(folder, 'c'))).rejects.toThrow('holds no SGCT configuration')
  await expect(check(folder, '--coverage', png)).rejects.toThrow('has 2 configurations')
  await expect(check(folder, '--coverage', join(folder, 'a.json'))).rejects.toThrow('ends in .png')
  await expect(check(join(folder, 'b.json'), '--coverage', png)).rejects.toThrow(
    'No projector can be used',
  )
})
