// Small calibration files of every kind.
import { mkdirSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { zipSync } from 'fflate'
import { expect } from 'vitest'
import { sharp } from '@/lib/city/raster/sharp'
import { loadCalibration } from '@/lib/projectors/calibration'
import { CalibrationFolder } from '@/lib/projectors/folder'
import { temporaryFolder } from '@/lib/server/testing/temporary-folder'

export const fileOf = (name, content) => ({ name, bytes: Buffer.from(content) })
export const near = (values, digits = 4) => values.map((value) => expect.closeTo(value, digits))

const floats = (values) => Buffer.from(Float32Array.from(values).buffer)
const words = (values) => Buffer.from(Uint32Array.from(values).buffer)

/** Each vertex as x and y in the window, and then u and v, from the bottom left. */
export function verticesOf({ positions, lookups, brightness }) {
  return Array.from(brightness, (_, index) =>
    [positions, lookups].flatMap((list) => [...list.subarray(index * 2, index * 2 + 2)]),
  )
}

/** The formats that can say so all draw the whole picture in the viewport's upper left quarter. */
export const BOURKE = '2\n2 2\n-2 0 0 0 1\n0 0 1 0 1\n-2 1 0 1 1\n0 1 1 1 0.5\n'
export const OBJ = `v -1 0 0\nv 0 0 0\nv -1 1 0\nv 0.0 1.0 0
vt 0 0\nvt 1 0\nvt 0 1\nvt 1 1\nf 1/1/1 2/2/2 4/4/4\nf 1/1/1 4/4/4 3/3/3\n`
export const CSV =
  'x;y;u;v;column;row\n0;0;0;0;0;0\n0.5;0;1;0;1;0\n0;0.5;0;1;0;1\n0.5;0.5;1;1;1;1\n'
export const SIMCAD = `<?xml version="1.0"?>
<GeometryFile><GeometryDefinition>
<X-FlatParameters range="200">0 -100
0 -100.0</X-FlatParameters>
<Y-FlatParameters range="100">0 0 -50 -50</Y-FlatParameters>
</GeometryDefinition></GeometryFile>`

export function sgc({
  version = 1,
  mapping = 0,
  quaternion = [0, 0, 0, 1],
  eye = [0, 0, 0],
  angles = [30, -30, -40, 40],
  sizes = [2, 2],
  vertices = [0, 0, 0, 0, 1, 0, 0.5, 0, 0, 1, 1, 0, 0, 0.5, 0, 0, 0, 0, 0.5, 0.5, 0, 1, 0, 0],
  indices = [0, 2, 1, 3],
} = {}) {
  return Buffer.concat([
    Buffer.from([...Buffer.from('SGC'), version]),
    words([mapping]),
    floats([...quaternion, ...eye, ...angles]),
    words(sizes),
    floats(vertices),
    words([indices.length, ...indices]),
  ])
}

/** `rows` are lists of pairs, from the top. */
export function pfm(rows, scale = '-1.000') {
  const header = Buffer.from(`PF\n${rows[0].length} ${rows.length}\n${scale}\n`)
  return Buffer.concat([header, floats(rows.flat().flatMap((pair) => [...pair, NaN]))])
}

export const gridOf = (columns, rows, pairAt) =>
  Array.from({ length: rows }, (_, row) =>
    Array.from({ length: columns }, (_, column) => pairAt(column, row)),
  )

export const OFFSETS = gridOf(2, 2, (column, row) => [-column / 2, row / 2])
export const LOOKUPS = gridOf(2, 2, (column, row) => [0.2 + column / 2, 0.9 - row / 2])

/** `rows` are grey levels, from the top. */
export function picture(rows, format = 'png') {
  const raw = { width: rows[0].length, height: rows.length, channels: 1 }
  return sharp(Buffer.from(rows.flat()), { raw }).toFormat(format).toBuffer()
}

export const region = (id, x = 0, width = 1, yaw = 90) => `
<region id="${id}" x="${x}" y="0" xSize="${width}" ySize="1" xResolution="400" yResolution="300">
<frustum><yaw>${yaw}</yaw><pitch>0</pitch><roll>0</roll><rightAngle>45</rightAngle>
<leftAngle>-45</leftAngle><upAngle>45</upAngle><downAngle>0</downAngle></frustum></region>`

export const fileset = (id, more = '<alphaMap />') => `
<fileset region="${id}"><geometryWarpFile><path>warp.pfm</path>
<interpolation>linear</interpolation></geometryWarpFile>${more}</fileset>`

export function mpcdiXml({ regions = region('a'), filesets = fileset('a'), profile = '3d' } = {}) {
  return `\ufeff<?xml version="1.0" encoding="utf-8"?>
<MPCDI profile="${profile}" geometry="1" color="1" version="2.0"><display>
<buffer id="first" xResolution="800" yResolution="300">${regions}</buffer>
</display><files>${filesets}</files></MPCDI>`
}

export function zip(files, level = 6) {
  const entries = Object.entries(files).map(([name, content]) => [name, Buffer.from(content)])
  return Buffer.from(zipSync(Object.fromEntries(entries), { level, mtime: '2020-01-01' }))
}

export const mpcdi = (options, files = {}) =>
  zip({ 'mpcdi.xml': mpcdiXml(options), 'warp.pfm': pfm(OFFSETS), ...files })

export const planar = (hfov, vfov, orientation) => ({
  type: 'PlanarProjection',
  fov: { hfov, vfov },
  orientation,
})

export const windowOf = (viewports, more) => ({ size: { x: 200, y: 100 }, viewports, ...more })

/** Each of `nodes` is a list of windows. */
export const cluster = (nodes, more) =>
  JSON.stringify({ nodes: nodes.map((windows) => ({ windows })), ...more }, undefined, 2)

export const single = (viewport, window, more) => cluster([[windowOf([viewport], window)]], more)

export function folderWith(files) {
  const folder = temporaryFolder()
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true })
    writeFileSync(join(folder, name), content)
  }
  return folder
}

/** With its first window and viewport at hand. */
export async function loadFrom(root, path) {
  const calibration = await loadCalibration(await CalibrationFolder.open(root), path)
  const first = calibration.nodes[0]?.windows[0]
  const viewport = first?.window.viewports[0]
  return { ...calibration, ...first, viewport, mesh: first?.meshes.get(viewport?.mesh) }
}

export const load = (configuration, files = {}) =>
  loadFrom(folderWith({ 'dome.json': configuration, ...files }), 'dome.json')
