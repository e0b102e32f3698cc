import { join } from 'node:path'
import { beforeEach, expect, test } from 'vitest'
import { highest, least } from '@/lib/geometry/numbers'
import { unpack } from '@/lib/geometry/space'
import { readPaths } from '../../testing/files'

const SAMPLES = process.env.KUPOL_SAMPLES
beforeEach(({ skip }) => skip(!SAMPLES, 'Set KUPOL_SAMPLES to the folder of sample data.'))

async function buildingsIn(path, options = {}) {
  const { models } = await readPaths([join(SAMPLES, path)], { flat: true, ...options })
  return models.filter(({ tags }) => tags.building)
}

/** West, south, lowest, east, north and highest. */
function boundsOf(buildings) {
  const corners = buildings.flatMap(({ parts }) => parts.flatMap(unpack).flat())
  return [least, highest].flatMap((end) =>
    [0, 1, 2].map((axis) => end(corners.map((at) => at[axis]))),
  )
}

const near = (bounds) => bounds.map((value, at) => expect.closeTo(value, at % 3 === 2 ? 1 : 4))

// The bounds were worked out from the files with Python and PROJ.
test.each([
  ['citygml/berlin-lod2-citygml.gml', 61, [13.38607, 52.51204, 27.52, 13.38942, 52.51508, 64.22]],
  ['citygml/zurich-lod2-citygml1.xml', 4, [8.54117, 47.3724, 403.2, 8.54183, 47.373, 432.65]],
  ['citygml/delft-citygml2.xml', 3, [4.36059, 52.00373, 0.26, 4.36284, 52.01034, 10.56]],
  ['citygml/52397519_bldg_6697_op.gml', 13, [139.73724, 35.2583, 2.19, 139.74055, 35.26154, 21.73]],
  [
    'citygml/53394517_bldg_6697_2_op_CityGML3.gml',
    1,
    [139.71696, 35.67849, 34.51, 139.71828, 35.67907, 66.22],
  ],
  ['3dtiles/sibbe', 194, [5.84988, 50.82522, 123.6, 5.8785, 50.85013, 223.48]],
  ['3dtiles/sibbe-1.1', 23, [5.84988, 50.82522, 151.7, 5.87365, 50.83987, 223.5]],
])('%s has each building once, with its id, where it belongs', async (path, count, bounds) => {
  const buildings = await buildingsIn(path)
  expect([buildings.length, new Set(buildings.map(({ id }) => id)).size]).toEqual([count, count])
  expect(boundsOf(buildings)).toEqual(near(bounds))
})

test.each(['draco', 'meshopt'])('Delft has the same buildings with %s', async (packing) => {
  const plain = await buildingsIn('gltf/delft.gltf', { crs: '28992' })
  const packed = await buildingsIn(`gltf/delft-${packing}.glb`, { crs: '28992' })
  expect([packed.length, boundsOf(packed)]).toEqual([plain.length, near(boundsOf(plain))])
})
