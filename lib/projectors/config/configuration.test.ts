import { describe, expect, test } from 'vitest'
import { anglesOf, rotated } from '@/lib/projectors/room'
import { cluster, fileOf, near, planar, single, windowOf } from '@/lib/projectors/testing/files'
import { parseConfiguration } from './configuration'

const parse = (text) => parseConfiguration(fileOf('dome', text))
const firstWindow = (text) => parse(text).nodes[0].windows[0]
const firstViewport = (text) => firstWindow(text).viewports[0]
const xml = (window, attributes = '') =>
  `<Cluster>\n<Node>\n<Window ${attributes}>\n<Size x="200" y="100"/>\n${window}\n</Window></Node></Cluster>`
const withoutPlaces = ({ nodes, scene }) =>
  JSON.parse(
    JSON.stringify({ nodes, scene }, (key, value) => (key === 'place' ? undefined : value)),
  )

const JSON_FORM = `{
  // The left wall
  "masteraddress": "10.0.0.1",
  "scene": { "orientation": { "yaw": 0, "pitch": 27, "roll": 0 } },
  "nodes": [{ "address": "10.0.0.2", "port": 20401, "windows": [{
    "name": "Vägg", "fullscreen": true, "mirrorx": true, "stereo": "side_by_side", "tags": ["a"],
    "size": { "x": 1920, "y": 1200 }, "res": { "x": 3840, "y": 2400 },
    "viewports": [{
      "mesh": "a&b.obj", "blendmask": "blend.png", "blacklevelmask": "black.png", "user": "guide",
      "pos": { "x": 0.5, "y": 0 }, "size": { "x": 0.5, "y": 1 }, /* half */
      "projection": {
        "type": "PlanarProjection", "distance": 5,
        "fov": { "left": 30, "right": 40, "up": 50, "down": -7.5 },
        "orientation": { "yaw": -45, "pitch": 10, "roll": 5 }, "offset": { "x": 1, "y": 2, "z": 3 },
      },
    }],
  }]}],
  "users": [{ "pos": null }, { "name": "guide", "eyeseparation": 0.07, "pos": { "x": 0, "y": 1.5, "z": 2 } }]
}`

const XML_FORM = `<!-- The left wall -- as SGCT takes it --->
<?xml version="1.0" ?>
<Cluster masterAddress="10.0.0.1">
  <Scene><Orientation yaw="0" pitch="27" roll="0" /></Scene>
  <Node address="10.0.0.2" port="20401">
    <Window name="Vägg" fullScreen="true" mirror="1" tags="a">
      <Stereo type="side_by_side" /><Size x="1920" y="1200" /><Res x="3840"y="2400" />
      <Viewport mesh="a&b.obj" mask="blend.png" BlackLevelMask="black.png" user="guide">
        <Pos x="0,5" y="0" /><Size x=" 0.5" y="1.0" />
        <PlanarProjection>
          <FOV left="30" right="40" up="50" down="-7.5" distance="5" />
          <Orientation heading="-45" pitch="10" bank="5" /><Offset x="1" y="2" z="3" />
        </PlanarProjection>
      </Viewport>
    </Window>
  </Node>
  <User />
  <User name="guide" eyeSeparation="0.07"><Pos x="0" y="1.5" z="2" /></User>
</Cluster>`

test('JSON and XML mean the same', () => {
  expect(withoutPlaces(parse(XML_FORM))).toEqual(withoutPlaces(parse(JSON_FORM)))
  expect(firstWindow(XML_FORM)).toMatchObject({
    name: 'Vägg',
    size: [1920, 1200],
    resolution: [3840, 2400],
    stereo: 'side_by_side',
    mirrorX: true,
    mirrorY: false,
    viewports: [
      {
        position: [0.5, 0],
        size: [0.5, 1],
        user: { position: [0, 1.5, 2], eyeSeparation: 0.07 },
        mesh: { path: 'a&b.obj', place: { line: 8 } },
        blendMask: { path: 'blend.png' },
        blackLevelMask: { path: 'black.png' },
      },
    ],
  })
})

test.each([
  ['a byte-order mark', (text) => `\ufeff${text}`],
  ['CRLF', (text) => text.replaceAll('\n', '\r\n')],
  ['UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
  ['Windows-1252', (text) => Buffer.from(text, 'latin1')],
  ['no-break spaces', (text) => text.replaceAll('  ', '\u00a0 ')],
])('%s changes nothing, not even a line number', (_, saved) => {
  for (const text of [JSON_FORM, XML_FORM]) expect(parse(saved(text))).toEqual(parse(text))
})

test('a bare viewport has SGCT’s defaults', () => {
  expect(firstViewport(single({ mesh: '' }))).toMatchObject({
    position: [0, 0],
    size: [1, 1],
    eye: 'center',
    mesh: undefined,
    user: { position: [0, 0, 0], eyeSeparation: 0.06 },
    projection: {
      shape: { lowerLeft: [-1, -1, -2], upperLeft: [-1, 1, -2], upperRight: [1, 1, -2] },
    },
  })
})

test.each(['Viewplane', 'Projectionplane'])('%s has three corners in order', (name) => {
  const corners = '<Pos x="-2" y="0" z="-3"/><Pos x="-2" y="1" z="-3"/><Pos x="4" y="1" z="-3"/>'
  expect(
    firstViewport(xml(`<Viewport><${name}>${corners}</${name}></Viewport>`)).projection,
  ).toMatchObject({
    type: 'ProjectionPlane',
    shape: { lowerLeft: [-2, 0, -3], upperLeft: [-2, 1, -3], upperRight: [4, 1, -3] },
  })
})

test('a planar projection stands at its distance and offset, and a side goes before hfov', () => {
  const fov = { hfov: 90, vfov: 90, down: 0 }
  const projection = { type: 'PlanarProjection', fov, distance: 2, offset: { x: 1, y: 0, z: 0 } }
  expect(firstViewport(single({ projection })).projection.shape).toMatchObject({
    lowerLeft: near([-1, 0, -2]),
    upperRight: near([3, 2, -2]),
  })
})

test('a fisheye may stand directly in an XML window', () => {
  const text = xml('<Fisheye fov="165" tilt="27"><Crop top="0.25"/></Fisheye>')
  expect(firstViewport(text).projection.shape).toMatchObject({
    fov: 165,
    tilt: 27,
    crop: { top: 0.25 },
  })
})

test.each([
  [{ yaw: 90, pitch: 30 }, [90, 30]],
  [{ azimuth: -20, elevation: 5 }, [-20, 5]],
  [{ x: 0, y: 2, z: 0, w: 2 }, [-90, 0]],
  [{ x: 30, y: 90, z: 0 }, [-90, 0]],
])('the orientation %o turns the front to %o', (orientation, angles) => {
  const { scene } = parse(single({}, {}, { scene: { orientation } }))
  expect(Object.values(anglesOf(rotated(scene, [0, 0, -1])))).toEqual(near(angles))
})

test('the last of a repeated name counts', () => {
  expect(
    firstWindow(single({}, { name: 'old', x: 'new' }).replace('"x": "new"', '"name": "new"')).name,
  ).toBe('new')
})

describe('stereo', () => {
  test.each([
    ['top_bottom', 'top_bottom', false],
    ['Side_By_Side_Inverted', 'side_by_side', true],
    ['anaglyph_red_cyan', 'anaglyph', false],
    ['no_stereo', undefined, false],
  ])('%s is packed as %s', (mode, stereo, swapsEyes) => {
    const { nodes, ignored } = parse(single({}, { stereo: mode }))
    expect([nodes[0].windows[0], ignored]).toMatchObject([{ stereo, swapsEyes }, []])
  })

  test.each([
    ['active', 'a browser cannot give active stereo'],
    ['checkerboard_inverted', 'does not interleave'],
    ['anaglyph_amber_blue', 'red and cyan'],
    ['holographic', 'no such mode'],
  ])('%s is ignored, with the reason', (mode, reason) => {
    const { nodes, ignored } = parse(xml(`<Stereo type="${mode}"/><Viewport/>`))
    expect(nodes[0].windows[0]).toMatchObject({
      stereoMode: mode,
      stereo: undefined,
      swapsEyes: false,
    })
    expect(ignored).toEqual([{ file: 'dome', line: 5, message: expect.stringContaining(reason) }])
  })

  test('a viewport’s eye counts only in a window without it', () => {
    const eyes = ['none', 'active'].map(
      (stereo) => firstViewport(single({ eye: 'Left' }, { stereo })).eye,
    )
    expect(eyes).toEqual(['left', 'center'])
  })
})

test('what Kupol has no use for is listed, and the rest is read', () => {
  const viewports = [
    { projection: { type: 'CubemapProjection', channels: {} } },
    { user: 'nobody', mseh: 'a.obj' },
  ]
  const more = { version: 1, firmsync: true, trackers: [{ name: 'head' }], scene: { scale: 2 } }
  const { nodes, ignored } = parse(cluster([[windowOf(viewports, { msaa: 4 })]], more))
  expect(nodes[0].windows[0].viewports.map(({ projection }) => projection.shape?.kind)).toEqual([
    undefined,
    'plane',
  ])
  expect(ignored.map(({ message }) => message)).toEqual([
    '"CubemapProjection": Kupol has no such projection',
    'user "nobody": there is none of that name, so the first is used',
    '"mseh": Kupol knows no such setting in "viewports"',
    '"trackers": Kupol does not track heads or devices',
    '"scale": the show sets the scale',
    'SGCT’s own settings: msaa, firmsync',
  ])
})

test.each([
  [' \n', 'line 1: the file is empty'],
  ['{\n"a": 1\n"b": 2}', 'line 3: a comma is missing'],
  ['{\n"mesh": "D:\\SGCT\\a.sgc"}', 'line 2: a backslash must be doubled'],
  ['['.repeat(100_000), 'line 1: this is nested over 32 deep'],
  [`[${'1,'.repeat(60_000)}]`, 'line 1: the file has too many settings'],
  [' '.repeat(2 ** 20 + 1), 'byte 1048576: such a file can have 1 MB at most'],
  ['{"scenes": []}', 'line 1: this is no SGCT configuration'],
  ['{"nodes": [{}]}', 'line 1: no node has a window'],
  ['{"nodes": [\n{"windows": [\n5]}]}', 'line 3: "windows" must hold named fields, but is "5"'],
  ['<Cluster><Node>\n<Window\n/></Node></Cluster>', 'line 2: a window needs a "size"'],
  [xml(''), 'line 3: a window needs a viewport'],
  [xml('<Viewport>'), 'line 6: this is not well-formed XML'],
  [xml('<Viewport/>', 'hidden="perhaps"'), 'line 3: "hidden" must be true or false'],
  [xml('<Viewport\neye="third"/>'), 'line 6: "eye" must be center, left or right, but is "third"'],
  [xml('<Viewport><Size x="0" y="1"/></Viewport>'), 'line 5: "x" must be a number from 0.0001'],
  [xml('<Viewport><Pos x="NaN" y="1"/></Viewport>'), 'line 5: "x" must be a number'],
  [xml('<Viewport><Pos x="0"/></Viewport>'), 'line 5: "Pos" needs "y"'],
  [
    xml('<Viewport><Viewplane><Pos x="0" y="0" z="0"/></Viewplane></Viewport>'),
    'line 5: a plane needs three',
  ],
  [xml('<Fisheye><Crop left="0.5" right="0.5"/></Fisheye>'), 'line 5: the crop leaves nothing'],
  [xml('<Viewport/>'.repeat(129)), 'line 5: a configuration can have 128 viewports at most'],
  [single({ projection: planar(180, 90) }), 'line 14: each side of a frustum must be under 90°'],
  [single({ projection: planar(90) }), 'line 14: "fov" needs "down" or "vfov"'],
  [single({ projection: planar(9, 9, { w: 0 }) }), 'line 18: the quaternion is all zeros'],
])('mistake %# is told with its place', (text, message) => {
  expect(() => parse(text)).toThrow(`dome, ${message}`)
})

test('an entity is neither expanded nor fetched', () => {
  const text = `<!DOCTYPE Cluster [<!ENTITY name SYSTEM "other.txt">]>${xml('<Viewport name="&name;"/>')}`
  expect(firstViewport(text).name).toBe('&name;')
})
