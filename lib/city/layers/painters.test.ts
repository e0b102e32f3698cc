import { describe, expect, test } from 'vitest'
import { box, line, modelOf, point } from '../testing/features'
import { pixelAt } from '../testing/probes'
import { LAYER_PAINTERS } from './painters'

const RIVER = box([-400, -30, 400, 30], { natural: 'water', water: 'river' })
const northSouth = (x, tags) =>
  line(
    [
      [x, -300],
      [x, 300],
    ],
    tags,
  )

function paint(name, ...features) {
  const city = modelOf(...features)
  const { picture, legend } = LAYER_PAINTERS[name](city)
  const at = (x, z) => pixelAt(picture, city.frame, x, z)
  return { at, alpha: (x, z) => at(x, z)[3], legend }
}

test('the basemap is opaque, with streets lighter than land, blue water and green parks', () => {
  const park = box([100, 100, 200, 200], { leisure: 'park' })
  const { at } = paint(
    'basemap',
    RIVER,
    park,
    northSouth(0, { highway: 'tertiary', bridge: 'yes' }),
  )
  const strongest = (pixel) => pixel.indexOf(Math.max(...pixel.slice(0, 3)))
  expect(at(-100, 100)[3]).toBe(255)
  expect(at(0, 100)[0]).toBeGreaterThan(at(-100, 100)[0] + 30)
  expect(at(0, 0)).toEqual(at(0, 100))
  expect([strongest(at(150, 150)), strongest(at(150, 0))]).toEqual([1, 2])
})

test('parks show greenery and crowns, but not the roof of a house in a park', () => {
  const { alpha } = paint(
    'parks',
    box([0, 0, 200, 200], { leisure: 'park' }),
    box([50, 50, 70, 70], { building: 'yes' }),
    point([-100, 0], { natural: 'tree' }),
  )
  expect([alpha(20, 20), alpha(-100, 0), alpha(60, 60), alpha(-50, 0)]).toEqual([255, 255, 0, 0])
})

test('water runs under a deck, but not under a causeway or a pier', () => {
  const { alpha } = paint(
    'water',
    RIVER,
    northSouth(0, { highway: 'primary', bridge: 'yes' }),
    northSouth(0, { railway: 'tram' }),
    northSouth(100, { highway: 'primary' }),
    line(
      [
        [200, -40],
        [200, 10],
      ],
      { man_made: 'pier' },
    ),
  )
  expect([-100, 0, 100, 200].map((x) => alpha(x, 0))).toEqual([255, 255, 0, 0])
  expect(alpha(-100, 40)).toBe(0)
})

describe('flow', () => {
  test.each([
    ['east', [-300, 0], [300, 0], [1, 0]],
    ['west', [300, 0], [-300, 0], [-1, 0]],
    ['south', [0, -250], [0, 250], [0, 1]],
    ['north-east', [-200, 200], [200, -200], [1, -1]],
  ])('follows a river that runs %s', (_, from, to, signs) => {
    const { at } = paint('flow', line([from, to], { waterway: 'river', width: '60' }))
    const speeds = at(0, 0)
      .slice(0, 2)
      .map((value) => Math.round((value - 128) / 110) + 0)
    expect(speeds).toEqual(signs)
  })

  test('is slower by the banks, and still in a lake and in a pond beside the river', () => {
    const { at } = paint(
      'flow',
      box([-400, -30, 100, 30], { natural: 'water' }),
      box([100, -200, 400, 200], { natural: 'water', water: 'lake' }),
      box([-250, 45, -200, 90], { natural: 'water' }),
      line(
        [
          [-400, 0],
          [400, 0],
        ],
        { waterway: 'river' },
      ),
    )
    expect(at(-100, 27)[0]).toBeGreaterThan(140)
    expect(at(-100, 27)[0]).toBeLessThan(at(-100, 0)[0] - 40)
    expect(at(300, 0)).toEqual([128, 128, 0, 255])
    expect(at(-225, 60)).toEqual([128, 128, 0, 255])
    expect(at(-100, 100)[3]).toBe(0)
  })
})

test.each([12, 300])('a roof at %d m has the colour that the legend gives it', (height) => {
  const { at, legend } = paint('heights', box([0, 0, 30, 30], { building: 'yes', height }))
  const marks = legend.stops.map((stop) => parseInt(stop.label))
  const upper = marks.findIndex((mark) => mark > height)
  const share = (height - marks[upper - 1]) / (marks[upper] - marks[upper - 1])
  const green = (stop) => parseInt(legend.stops[stop].color.slice(3, 5), 16)
  expect(upper).toBe(4)
  expect(at(15, 15)[1]).toBeCloseTo(green(3) + (green(4) - green(3)) * share, -0.5)
})

test('lights shine at lamps and along lit roads, and nowhere else', () => {
  const { alpha } = paint(
    'lights',
    point([-200, 0], { highway: 'street_lamp' }),
    northSouth(0, { highway: 'primary' }),
    northSouth(200, { highway: 'primary', lit: 'no' }),
  )
  expect(Math.min(alpha(-200, 0), alpha(0, 0))).toBeGreaterThan(128)
  expect([alpha(200, 0), alpha(-120, 100)]).toEqual([0, 0])
})

test('transit is brightest at a stop, which is a white dot, and leaves the water clear', () => {
  const { at, alpha } = paint('transit', RIVER, point([0, -100], { highway: 'bus_stop' }))
  expect(at(0, -100)).toEqual([255, 255, 255, 255])
  expect(at(30, -100)[1]).toBeGreaterThan(at(350, -100)[1] + 30)
  expect(alpha(0, 0)).toBe(0)
})

test('noise is brightest at a road, and is called an estimate', () => {
  const { at, legend } = paint('noise', northSouth(0, { highway: 'secondary' }))
  expect(at(5, 0)[0]).toBeGreaterThan(at(350, 0)[0] + 50)
  expect(legend.title.en).toMatch(/estimate/)
  expect(legend.note.en).toMatch(/not a measurement/)
})
