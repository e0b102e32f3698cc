import { expect, test } from 'vitest'
import {
  fileOf,
  fileset,
  load,
  LOOKUPS,
  mpcdi,
  mpcdiXml,
  near,
  OFFSETS,
  pfm,
  picture,
  planar,
  region,
  single,
  verticesOf,
  zip,
} from '@/lib/projectors/testing/files'
import { readMpcdi } from './mpcdi'

const read = (bytes, name) => readMpcdi(fileOf('a.mpcdi', bytes), name)

test('its frustum replaces the configuration’s, and offsets move a regular grid', async () => {
  const loaded = await load(single({ mesh: 'a.mpcdi', projection: planar(20, 20) }), {
    'a.mpcdi': mpcdi(),
  })
  expect([loaded.errors, loaded.ignored, loaded.window.size]).toEqual([[], [], [200, 100]])
  expect(loaded.viewport.projection).toMatchObject({
    lowerLeft: near([10, 0, -10]),
    upperRight: near([10, 10, 10]),
  })
  expect(verticesOf(loaded.mesh)).toEqual([
    [-1, 1, 0, 1],
    [0, 1, 1, 1],
    [-1, 0, 0, 0],
    [0, 0, 1, 0],
  ])
})

test('absolute lookups are told from offsets', async () => {
  const { regions } = await read(mpcdi({}, { 'warp.pfm': pfm(LOOKUPS) }))
  expect(verticesOf(regions[0].mesh)[3]).toEqual(near([1, 0, 0.7, 0.4]))
})

test('as a window’s own, it gives the size and a viewport for each region, with linear masks', async () => {
  const maps = `<alphaMap><path>Alpha.PNG</path><gammaEmbedded>2.2</gammaEmbedded></alphaMap>
    <betaMap><path>beta.png</path></betaMap><decodeLUT />`
  const file = mpcdi(
    {
      regions: region('a', 0, 0.5) + region('b', 0.5, 0.5),
      filesets: fileset('b', maps) + fileset('a'),
    },
    { 'alpha.png': await picture([[255]]), 'beta.png': await picture([[51]]) },
  )
  const { window, masks, viewports, ignored } = await load(
    '<Cluster><Node><Window mpcdi="a.mpcdi" /></Node></Cluster>',
    { 'a.mpcdi': file },
  )
  expect(window).toMatchObject({
    size: [800, 300],
    viewports: [
      { position: [0, 0], size: [0.5, 1], hasLinearMasks: false },
      { position: [0.5, 0], size: [0.5, 1], hasLinearMasks: true, blendGamma: 2.2 },
    ],
  })
  const { blendMask, blackLevelMask } = window.viewports[1]
  expect([blendMask, blackLevelMask].map((key) => masks.get(key).levelAt(0, 0))).toEqual([1, 0.2])
  expect(viewports[1].sources).toMatchObject({ name: 'b', blendMask: 'a.mpcdi/alpha.png' })
  expect(ignored).toMatchObject([
    { file: 'a.mpcdi/mpcdi.xml', message: expect.stringContaining('decodeLUT') },
  ])
})

test('the 2D profile keeps the configuration’s projection', async () => {
  const file = mpcdi({
    profile: '2d',
    regions: '<region id="a" x="0" y="0" xsize="1" ysize="1" />',
  })
  const { viewport } = await load(single({ mesh: 'a.mpcdi' }), { 'a.mpcdi': file })
  expect(viewport).toMatchObject({ mesh: 'mesh-0', projection: { lowerLeft: [-1, -1, -2] } })
})

test('of several buffers, a window takes the one with its name', async () => {
  const regions = `${region('a')}</buffer><buffer id="second">${region('b')}`
  const file = mpcdi({ regions, filesets: fileset('a') + fileset('b') })
  expect(await read(file, 'second')).toMatchObject({
    regions: [{ id: 'b' }],
    ignored: [{ message: expect.stringContaining('buffer "first"') }],
  })
  expect((await read(file, 'other')).regions).toMatchObject([{ id: 'a' }])
})

test('its files may be in a folder, among what macOS adds', async () => {
  const files = {
    '__MACOSX/._a.xml': 'junk',
    'dome/a.xml': mpcdiXml(),
    'dome/warp.pfm': pfm(OFFSETS),
  }
  expect((await read(zip(files))).regions).toEqual((await read(mpcdi())).regions)
})

/** Says in the zip's list that its first file unpacks to `size`. */
function claiming(size) {
  const bytes = mpcdi()
  bytes.writeUInt32LE(size, bytes.indexOf('PK\x01\x02') + 24)
  return bytes
}
const stored = zip({ 'mpcdi.xml': mpcdiXml() }, 0)
const crowded = Object.fromEntries(Array.from({ length: 257 }, (_, name) => [name, '']))

test.each([
  [mpcdiXml(), 'a.mpcdi, byte 0: this is not a zip file'],
  [mpcdi().subarray(0, 200), 'a.mpcdi, byte 200: the zip’s list of files is damaged or cut short'],
  [zip(crowded), 'the zip holds over 256 files'],
  [zip({ '../mpcdi.xml': mpcdiXml() }), 'invalid relative path'],
  [claiming(2 ** 30), 'byte 0: "mpcdi.xml" unpacks to more than the limits'],
  [claiming(10), 'byte 0: "mpcdi.xml" is damaged or cut short'],
  [stored.fill(32, 100, 110), 'byte 0: "mpcdi.xml" is damaged'],
  [zip({ 'warp.pfm': '' }), 'the zip holds no XML file'],
  [zip({ 'mpcdi.xml': mpcdiXml() }), 'a.mpcdi/mpcdi.xml, line 8: the zip has no "warp.pfm"'],
  [mpcdi({ profile: 'sl' }), 'mpcdi.xml, line 2: Kupol reads the profiles 3d and 2d'],
  [mpcdi({ filesets: '' }), 'mpcdi.xml, line 4: no fileset is for the region "a"'],
  [mpcdi({ regions: region('a', 0, 1, 'east') }), 'mpcdi.xml, line 5: "yaw" must be a number'],
  [mpcdi({}, { 'warp.pfm': 'PF\n2 2\n-1\n' }), 'a.mpcdi/warp.pfm, byte 10: the file ends'],
])('mistake %# is told with its place', async (bytes, message) => {
  await expect(read(bytes)).rejects.toThrow(message)
})
