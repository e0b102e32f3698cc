import { describe, expect, test } from 'vitest'
import {
  BOURKE,
  CSV,
  fileOf,
  gridOf,
  LOOKUPS,
  near,
  OBJ,
  pfm,
  sgc,
  SIMCAD,
  verticesOf,
} from '@/lib/projectors/testing/files'
import { readMirrorFace, warpReaderFor } from './formats'

const WHOLE = { position: [0, 0], size: [1, 1], aspect: 2, isTextureMapped: false }
const read = (path, content, target) =>
  warpReaderFor({ path, place: { file: 'dome.xml', line: 7 } })(fileOf(path, content), {
    ...WHOLE,
    ...target,
  })
const sorted = (mesh) => verticesOf(mesh).sort((a, b) => a[3] - b[3] || a[2] - b[2])
const QUARTER = [
  [-1, 0, 0, 0],
  [0, 0, 1, 0],
  [-1, 1, 0, 1],
  [0, 1, 1, 1],
]

function areaOf(mesh) {
  const vertices = verticesOf(mesh)
  let area = 0
  for (let first = 0; first < mesh.triangles.length; first += 3) {
    const [a, b, c] = [0, 1, 2].map((step) => vertices[mesh.triangles[first + step]])
    area += Math.abs((b[0] - a[0]) * (c[1] - a[1]) - (c[0] - a[0]) * (b[1] - a[1])) / 2
  }
  return area
}

test.each([
  ['Bourke’s', 'a.data', BOURKE],
  ['OBJ', 'A.OBJ', OBJ],
  ['OBJ with a quad and no vt numbers', 'a.obj', OBJ.replace(/f .*/s, 'vn 0 0 1\nf 1 2 4 3 # all')],
  [
    'OBJ with its own vt order',
    'a.obj',
    OBJ.replace(/vt.*/s, 'vt 1 1\nvt 0 1\nvt 1 0\nvt 0 0\nf 1/-1 2/-2 4/1 3/2'),
  ],
  ['CSV', 'a.csv', CSV],
  ['CSV without a header', 'a.csv', CSV.replace(/.*\n/, '')],
  ['CSV with commas and a title', 'a.csv', `Left wall\n\n${CSV.replaceAll(';', ',')},,,,,\n`],
  ['CSV with tabs and quotes', 'a.csv', CSV.replaceAll(';', '\t').replaceAll('0.5', '"0,5"')],
  [
    'CSV with its columns reversed',
    'a.csv',
    CSV.replace(/.+/g, (row) => row.split(';').reverse().join(';')),
  ],
  ['SimCAD', 'a.simcad', SIMCAD],
  ['SGC 1', 'a.sgc', sgc()],
  ['SGC 1 without indices', 'a.sgc', sgc({ indices: [] })],
  ['SGC 2 as a strip', 'a.sgc', sgc({ version: 2, sizes: [5, 4], indices: [0, 0, 2, 1, 3, 3] })],
  ['SGC 2 as triangles', 'a.sgc', sgc({ version: 2, sizes: [4, 4], indices: [0, 1, 3, 0, 3, 2] })],
])('%s gives the same mesh as the others', (_, path, content) => {
  const { mesh } = read(path, content)
  expect(sorted(mesh)).toEqual(QUARTER.map((vertex) => near(vertex)))
  expect([mesh.triangles.length, areaOf(mesh)]).toEqual([6, 1])
})

test.each(Object.entries({ 'a.data': BOURKE, 'a.obj': OBJ, 'a.csv': CSV, 'a.simcad': SIMCAD }))(
  '%s reads the same as Windows saves it',
  (path, text) => {
    const windows = `\ufeff${text.replaceAll('\n', '\r\n').replace(/(?<!version="\d)\./g, ',')}`
    for (const encoding of ['utf8', 'utf16le']) {
      expect(read(path, Buffer.from(windows, encoding))).toEqual(read(path, text))
    }
  },
)

test('a mesh is placed in its viewport, but an OBJ is in the window already', () => {
  const right = { position: [0.5, 0], size: [0.5, 1] }
  const { mesh } = read('a.csv', CSV, right)
  expect([sorted(mesh)[0], sorted(mesh)[3], mesh.clip]).toEqual([
    [0, 0, 0.5, 0],
    [0.5, 1, 1, 1],
    right,
  ])
  expect(sorted(read('a.obj', OBJ, right).mesh)).toEqual(QUARTER)
  const face = readMirrorFace(fileOf('a.obj', OBJ), { ...WHOLE, ...right })
  expect(sorted(face)[0]).toEqual([0.25, 0, 0, 0])
})

test('Bourke’s keeps its brightness', () => {
  expect([...read('a.data', BOURKE).mesh.brightness]).toEqual([1, 1, 1, 0.5])
})

test('SGC brings a frustum and an eye', () => {
  const turned = sgc({ quaternion: [0, 1, 0, 1], eye: [1, 2, 3], angles: [45, 0, -45, 45] })
  expect(read('a.sgc', turned).view).toMatchObject({
    eye: [1, 2, 3],
    plane: { lowerLeft: near([-10, 0, 10]), upperRight: near([-10, 10, -10]) },
  })
})

describe('PFM', () => {
  const lookups = (content) => verticesOf(read('a.pfm', content, { isTextureMapped: true }).mesh)

  test('has lookups on a regular grid for a texture-mapped projection', () => {
    const [first, , , last] = lookups(pfm(LOOKUPS))
    expect([first, last]).toEqual([near([-1, 1, 0.2, 0.9]), near([1, -1, 0.7, 0.4])])
  })

  test('has the left eye’s screen positions for any other', () => {
    const eyes = LOOKUPS.map((row) => [...row, [9, 9], [9, 9]])
    const vertices = verticesOf(read('a.pfm', pfm(eyes)).mesh)
    expect([vertices.length, vertices[0], vertices[3]]).toEqual([
      4,
      near([-0.6, 0.8, 0.25, 0.75]),
      near([0.4, -0.2, 0.75, 0.25]),
    ])
  })

  test('with a positive scale is read in the byte order that it really has', () => {
    const swapped = pfm(LOOKUPS, '1')
    swapped.subarray(-48).swap32()
    for (const content of [swapped, pfm(LOOKUPS, '1')])
      expect(lookups(content)).toEqual(lookups(pfm(LOOKUPS)))
  })

  test('with a node for each pixel is thinned, and keeps its edges', () => {
    const vertices = lookups(pfm(gridOf(1920, 2, (column, row) => [column / 1919, row])))
    expect([vertices.length, vertices.at(-1)]).toEqual([513 * 2, [1, -1, 1, 1]])
  })
})

test.each([
  ['a.data', BOURKE.replace('0.5', 'x'), 'line 6: value 5 is not a number'],
  ['a.data', BOURKE.replace('0 0 1 0', '\n1e99 0 1 0'), 'line 5: a number is too large'],
  ['a.data', BOURKE.replace('0.5', '-1'), 'line 1: every cell of the mesh is dark'],
  ['a.obj', OBJ.replace('vt 1 0', 'vt nan 0'), 'line 6: "nan" is not a number'],
  ['a.obj', OBJ.replace('vt 1 0', 'vt 1e999 0'), 'line 6: "1e999" is too large'],
  ['a.obj', OBJ.replace('3/3/3', '5/3/3'), 'line 10: the face needs "v" 5, of 4'],
  ['a.obj', OBJ.replace('vt 1 1', ''), 'line 9: the face needs "vt" 4, of 3'],
  ['a.obj', OBJ.replace(' 3/3/3', ''), 'line 10: a face needs three vertices'],
  ['a.obj', 'v 0 0 0\n', 'line 1: the file ends without a face'],
  ['a.csv', CSV.replace('0.5;0;1', '0.5;;1'), 'line 3: "" is not a number'],
  ['a.csv', CSV.replace(';1;1;1;1', ''), 'line 5: expected x;y;u;v;column;row'],
  ['a.csv', CSV.replace(';1;1;1;1', ';1;1;0;1'), 'line 5: column 0 of row 1 comes twice'],
  ['a.csv', CSV.replace(';1;1;1;1', ';1;1;99999;99999'), 'line 5: the file ends after 4 of'],
  ['a.csv', CSV.replace('0.5', '"0.5'), 'line 3: ""0.5" is not a number'],
  ['a.csv', CSV + ';'.repeat(5000), 'line 6: the row is too long'],
  ['a.simcad', SIMCAD.replace('-100.0', 'Infinity'), 'line 4: "Infinity" is not a number'],
  ['a.simcad', SIMCAD.replace('-100.0', ''), 'line 3: 3 numbers do not make a square grid'],
  ['a.simcad', SIMCAD.replace('-50 -50', ''), 'line 5: there are 2 numbers for Y, but 4 for X'],
  ['a.simcad', SIMCAD.replace('200', '0'), 'line 3: "range" must be a number from 0.001'],
  ['a.sgc', OBJ, 'byte 0: it does not start with "SGC"'],
  ['a.sgc', sgc({ version: 3 }), 'byte 3: this is version 3'],
  ['a.sgc', sgc({ mapping: 1 }), 'byte 4: this mesh is for a cube map'],
  ['a.sgc', sgc({ eye: [0, Infinity, 0] }), 'byte 28: Infinity is not a usable number'],
  ['a.sgc', sgc({ angles: [90, 0, -9, 9] }), 'byte 36: each side of a frustum'],
  ['a.sgc', sgc({ sizes: [2 ** 31, 2 ** 31] }), 'byte 52: a mesh has 3 to 1000000 vertices'],
  ['a.sgc', sgc({ sizes: [900, 900] }), 'byte 176: the file ends within its 810000 vertices'],
  ['a.sgc', sgc({ vertices: Array(24).fill(NaN) }), 'byte 60: NaN is not a usable number'],
  ['a.sgc', sgc().fill(255, 156, 160), 'byte 156: 4294967295 indices are too many'],
  ['a.sgc', sgc({ indices: [0, 1, 4] }), 'byte 168: there is no vertex 4'],
  ['a.sgc', sgc({ version: 2, sizes: [4, 4] }), 'byte 156: 4 indices do not make triangles'],
  ['a.pfm', 'Pf\n4 2\n-1\n', 'byte 0: a grey PFM'],
  ['a.pfm', pfm(LOOKUPS), 'byte 3: 2 × 2 nodes are too few'],
  ['a.pfm', 'PF\n99999 99999\n-1\n', 'byte 18: the file ends within its 99999 × 99999 nodes'],
  ['a.pfm', pfm(gridOf(4, 2, (column) => [0, column ? NaN : 0])), 'byte 30: NaN is not'],
])('mistake %# in %s is told with its place', (path, content, message) => {
  expect(() => read(path, content)).toThrow(`${path}, ${message}`)
})

test.each([
  ['a.ol', 'Kupol does not read Scalable files'],
  ['a.txt', 'Kupol does not read SkySkan files'],
  ['a.skyskan', 'Kupol does not read SkySkan files'],
  ['a.vwf', 'Kupol does not read VIOSO files'],
  ['a.stl', 'a mesh must end in one of .data, .obj'],
])('%s is refused by name', (path, message) => {
  expect(() => read(path, '')).toThrow(`dome.xml, line 7: "${path}": ${message}`)
})
