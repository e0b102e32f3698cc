import { symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { sharp } from '@/lib/city/raster/sharp'
import { crc32 } from '@/lib/protocol/crc32'
import { ProjectorWindow } from '@/lib/protocol/projectors'
import { readMask } from './mask'
import {
  BOURKE,
  cluster,
  fileOf,
  folderWith,
  load,
  loadFrom,
  near,
  OBJ,
  picture,
  planar,
  sgc,
  single,
  windowOf,
} from './testing/files'

describe('paths', () => {
  const FILES = { 'site/Mesh/Vägg.obj': OBJ, 'site/Vägg.obj': OBJ, 'common/a.obj': OBJ }
  const find = (mesh) =>
    loadFrom(folderWith({ ...FILES, 'site/dome.json': single({ mesh }) }), 'site/dome.json')

  test.each([
    ['./Mesh/Vägg.obj', 'site/Mesh/Vägg.obj'],
    ['MESH/va\u0308gg.OBJ', 'site/Mesh/Vägg.obj'],
    ['mesh\\Vägg.obj', 'site/Mesh/Vägg.obj'],
    ['..\\common\\a.obj', 'common/a.obj'],
    ['D:/SGCT/current/Vägg.obj', 'site/Vägg.obj'],
    ['C:\\OpenSpace\\mesh\\Vägg.obj', 'site/Mesh/Vägg.obj'],
    ['${CONFIG}/Vägg.obj', 'site/Vägg.obj'],
    ['/home/dome/Vägg.obj', 'site/Vägg.obj'],
  ])('%s is %s', async (written, found) => {
    const { errors, viewports } = await find(written)
    expect([errors, viewports[0].sources.meshes]).toEqual([[], [found]])
  })

  test.each([
    ['other/Vägg.obj', '"other/Vägg.obj" is missing'],
    ['D:/none.obj', '"D:/none.obj" is missing. Put "none.obj" beside the configuration'],
    ['../../a.obj', '"../../a.obj" is outside the folder'],
  ])('%s is not found', async (written, message) => {
    expect((await find(written)).errors).toEqual([
      { file: 'site/dome.json', line: 12, message: expect.stringContaining(message) },
    ])
  })

  test('nothing outside the folder is read, by its full path or through a link', async () => {
    const outside = folderWith({ 'a.obj': OBJ })
    const viewports = [join(outside, 'a.obj'), 'link.obj', 'linked/a.obj'].map((mesh) => ({ mesh }))
    const root = folderWith({ 'dome.json': cluster([[windowOf(viewports)]]) })
    symlinkSync(join(outside, 'a.obj'), join(root, 'link.obj'))
    symlinkSync(outside, join(root, 'linked'))
    const { errors, meshes } = await loadFrom(root, 'dome.json')
    expect([errors.length, meshes.size]).toEqual([3, 0])
    expect((await loadFrom(root, 'link.obj')).errors[0].message).toContain('no such file')
  })
})

test('a window is what the protocol says, and names its meshes and masks by key', async () => {
  const files = { 'a.obj': OBJ, 'a.png': await picture([[255, 0]]) }
  const { window, viewport, mesh, masks } = await load(
    single({ mesh: 'a.obj', blendmask: 'a.png' }),
    files,
  )
  expect(ProjectorWindow.parse(JSON.parse(JSON.stringify(window)))).toEqual(window)
  expect([window.resolution, mesh.triangles.length]).toEqual([[200, 100], 6])
  expect(masks.get(viewport.blendMask)).toMatchObject({
    width: 2,
    height: 1,
    bytes: files['a.png'],
  })
})

test('every file at fault is named, and the other viewports stay', async () => {
  const flat = {
    type: 'ProjectionPlane',
    lowerleft: { x: 0, y: 0, z: 0 },
    upperleft: { x: 0, y: 1, z: 0 },
    upperright: { x: 1, y: 1, z: 0 },
  }
  const viewports = [{ mesh: 'a.sgc', blendmask: 'a.png' }, { projection: flat }, {}]
  const windows = [windowOf(viewports), windowOf([{}], { scalablemesh: 'a.ol' })]
  const loaded = await load(cluster([windows]), { 'a.sgc': 'SGC', 'a.png': 'text' })
  expect(loaded.errors).toMatchObject([
    { file: 'a.png', byte: 0 },
    { file: 'a.sgc', byte: 3 },
    { file: 'dome.json', line: 16, message: 'the plane has no area, or its user is in it' },
    { file: 'dome.json', message: expect.stringContaining('Scalable') },
  ])
  expect(loaded.nodes[0].windows.map(({ window }) => window.viewports.length)).toEqual([1, 0])
})

test('an SGC’s frustum and eye replace a plane’s, but not a fisheye', async () => {
  const files = { 'a.sgc': sgc({ eye: [0, 1, 0], angles: [45, 0, -45, 45] }) }
  const { viewport } = await load(single({ mesh: 'a.sgc', projection: planar(9, 9) }), files)
  expect(viewport).toMatchObject({
    user: [0, 1, 0],
    projection: { upperRight: near([10, 10, -10]) },
  })
  const round = await load(
    single({ mesh: 'a.sgc', projection: { type: 'FisheyeProjection' } }),
    files,
  )
  expect([round.viewport.projection.kind, round.ignored[0].file]).toEqual(['fisheye', 'a.sgc'])
})

test('under Bourke’s mesh, a fisheye fills its viewport', async () => {
  const text = single({ mesh: 'a.data', projection: { type: 'FisheyeProjection' } })
  expect((await load(text, { 'a.data': BOURKE })).viewport.projection.keepsAspect).toBe(false)
})

test.each([
  ['only menus', [[windowOf([{}], { draw3d: false }), windowOf([{}])]], ['control', 'projector']],
  [
    'no warp among warps',
    [[windowOf([{}])], [windowOf([{ mesh: 'a.obj' }])], [windowOf([{}])]],
    ['control', 'projector', 'projector'],
  ],
  [
    'a frame among full screens',
    [[windowOf([{}])], [windowOf([{}], { fullscreen: true })]],
    ['control', 'projector'],
  ],
  ['nothing special', [[windowOf([{}])], [windowOf([{}])]], ['projector', 'projector']],
])('the role of a first window with %s', async (_, nodes, roles) => {
  const loaded = await load(cluster(nodes), { 'a.obj': OBJ })
  expect(loaded.nodes.flatMap(({ windows }) => windows.map(({ role }) => role))).toEqual(roles)
})

describe('a mask', () => {
  const read = (bytes) => readMask(fileOf('a.png', bytes))

  test('is upright, and has the same values at any depth', async () => {
    const grey = await picture([
      [255, 0],
      [51, 102],
    ])
    const others = [
      sharp(grey).toColourspace('grey16'),
      sharp(grey).ensureAlpha(0),
      sharp(grey).png({ palette: true }),
    ]
    for (const bytes of [grey, ...(await Promise.all(others.map((each) => each.toBuffer())))]) {
      const { levelAt } = await read(bytes)
      expect([levelAt(0, 1), levelAt(1, 1), levelAt(0, 0), levelAt(1, 0)]).toEqual([1, 0, 0.2, 0.4])
    }
    expect((await read(await picture([[255]], 'jpeg'))).type).toBe('image/jpeg')
  })

  test('that is damaged, cut short or too large is refused', async () => {
    const good = await picture([[1, 2, 3]])
    const data = good.indexOf('IDAT') - 4
    await expect(read(good.subarray(0, 50))).rejects.toThrow('byte 50: the picture is cut short')
    await expect(read(Buffer.from(good).fill(7, data + 9, data + 12))).rejects.toThrow(
      `byte ${data}: this part`,
    )
    const huge = Buffer.from(good)
    for (const byte of [16, 20]) huge.writeUInt32BE(10_000, byte)
    huge.writeUInt32BE(crc32(huge.subarray(12, 29)), 29)
    await expect(read(huge)).rejects.toThrow('10000 × 10000 pixels are too many')
  })
})
