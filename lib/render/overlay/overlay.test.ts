import fc from 'fast-check'
import { MathUtils, Ray, Vector2, Vector3 } from 'three'
import { afterAll, beforeAll, describe, expect, it, vi } from 'vitest'
import { domeSurround } from '@/lib/render/views/dome-view'
import { CityOutlook } from './city-outlook'
import { OverlayPass } from './overlay'
import { SCREEN_LAYOUT } from './screen-layout'
import { readingMs } from './sign'
import { directionAt, signLayout } from './sign-layout'
import { IMPACTS, LEGEND, sampleContent, sampleQuestions } from './testing/sample-show'

const MASTER = new Vector2(1024, 1024)
const RIGHT = new Vector3(1, 0, 0)
const { degToRad, radToDeg } = MathUtils

/** Node has no canvas. This one keeps the size of what is written, and its letters are equally wide. */
function fakeContext() {
  const written = []
  const sizeOf = (ctx) => Number(/([\d.]+)px/.exec(ctx.font)[1])
  const own = {
    written,
    measureText: (text) => ({ width: text.length * 0.52 * sizeOf(own) }),
    fillText: (text) => written.push({ text, size: sizeOf(own) }),
    createLinearGradient: () => ({ addColorStop() {} }),
  }
  return new Proxy(own, { get: (_, name) => own[name] ?? (() => {}) })
}

beforeAll(() => {
  vi.stubGlobal('document', { fonts: {}, createElement: () => ({ getContext: fakeContext }) })
})
afterAll(() => vi.unstubAllGlobals())

/** Signs on a dome, before a flat city whose middle is looked at from 600 m and 40° up. */
function domeWith({ tilt = 0, fov = 180, focusAltitude = 41 } = {}) {
  const dome = { tilt, fov }
  const twin = { camera: { orbit: 0, altitude: focusAltitude }, plan: [], proposals: [] }
  const eye = directionAt(180, 40).multiplyScalar(600)
  const toWorld = () => -degToRad(40 + twin.camera.altitude)
  const seenAt = (point) => {
    const fromPole = point.length() * degToRad(fov / 2)
    const { x, y: z } = point.clone().setLength(Math.sin(fromPole))
    return new Vector3(x, Math.cos(fromPole), z).applyAxisAngle(RIGHT, -degToRad(tilt))
  }
  const aim = () => ({ focus: new Vector3() })
  const outlook = new CityOutlook({
    view: { rayThrough: (point) => new Ray(eye, seenAt(point).applyAxisAngle(RIGHT, toWorld())) },
    rig: { aim, aimAtDestination: aim, topAt: () => 0, groundAt: () => 0 },
    map: { widthM: 20_000, heightM: 20_000 },
    twin: () => ({ ...twin }),
  })
  const overlay = new OverlayPass(
    signLayout((pixels) => domeSurround(dome, pixels)),
    outlook,
  )
  let content
  return {
    overlay,
    twin,
    seenAt,
    /** The change on the ground that the audience sees in a direction. */
    placeAt(azimuth, altitude) {
      const way = directionAt(azimuth, altitude).applyAxisAngle(RIGHT, toWorld())
      const { x, z } = eye.clone().addScaledVector(way, -eye.y / way.y)
      return { u: 0.5 + x / 20_000, v: 0.5 + z / 20_000 }
    },
    at(nowMs, shown = content) {
      overlay.show((content = shown), nowMs)
      return overlay.facesAt(MASTER, nowMs)
    },
    /** The directions of a grid of points on a face. */
    directionsOf: ({ toPicture }, count = 9) =>
      Array.from({ length: count ** 2 }, (_, at) =>
        seenAt(toPicture((at % count) / (count - 1), Math.floor(at / count) / (count - 1))),
      ),
  }
}

const inSlot = (faces, slot) => faces.find(({ card }) => card.slot === slot)
const slotsOf = (faces) => faces.map(({ card }) => card.slot).sort()
const middleOf = (face) => face.toPicture(0.5, 0.5)
const degreesFrom = (directions, azimuth, altitude) =>
  Math.min(...directions.map((way) => radToDeg(way.angleTo(directionAt(azimuth, altitude)))))

function writtenOn({ card }) {
  const ctx = fakeContext()
  card.paint(ctx)
  return ctx.written
}

const BUSY = { legend: LEGEND, impacts: IMPACTS, rehearsal: true }
const busyScene = { title: 'Dawn over your city', impacts: Object.keys(IMPACTS) }
const [vote] = sampleQuestions()
const SCENES = [
  sampleContent({
    scene: { lobby: true },
    joinUrl: 'https://shows.a-science-centre.example/j/QHFP',
  }),
  sampleContent({ ...BUSY, scene: busyScene }, { caption: 'Look up and find north. '.repeat(4) }),
  ...[
    ...sampleQuestions(),
    ...sampleQuestions({ revealed: true }),
    ...sampleQuestions({ count: 12, prompt: 'Which of all these matters most? '.repeat(4) }),
  ].map((question) => sampleContent({ ...BUSY, scene: busyScene, question })),
]

describe.each([{}, { tilt: 25 }, { tilt: 10, fov: 220 }])('on a 1024 master with %o', (shape) => {
  const frames = []
  beforeAll(() => {
    const dome = domeWith(shape)
    for (const [at, content] of SCENES.entries()) {
      dome.at(at * 30_000, content)
      for (const ms of [2000, 25_000]) frames.push({ dome, faces: dome.at(at * 30_000 + ms) })
    }
  })
  const all = () => frames.flatMap(({ dome, faces }) => faces.map((face) => ({ dome, face })))

  it('no text is smaller than 1.75°, which is 10 pixels at a field of view of 180°', () => {
    const sizes = all().flatMap(({ dome, face }) => {
      const unit = [-0.5, 0.5].map((step) => face.toPicture(0.5, 0.5 + step / face.card.height))
      const degrees = radToDeg(dome.seenAt(unit[0]).angleTo(dome.seenAt(unit[1])))
      const pixels = (unit[0].distanceTo(unit[1]) * MASTER.y) / 2
      return writtenOn(face).map(({ size }) => ({ degrees: size * degrees, pixels: size * pixels }))
    })
    expect(sizes.length).toBeGreaterThan(500)
    expect(Math.min(...sizes.map(({ degrees }) => degrees))).toBeGreaterThan(1.75)
    expect(Math.min(...sizes.map(({ pixels }) => pixels))).toBeGreaterThan(
      1800 / (shape.fov ?? 180),
    )
  })

  it('signs are where seated people can read, and off the point looked at', () => {
    const signs = all().filter(({ face }) => face.card.slot !== 'credit')
    const directions = signs.flatMap(({ dome, face }) => dome.directionsOf(face))
    const azimuths = directions.map(({ x, z }) => Math.abs(radToDeg(Math.atan2(x, -z))))
    const altitudes = directions.map(({ y }) => radToDeg(Math.asin(y)))
    expect(Math.max(...azimuths)).toBeLessThan(65.2)
    expect(Math.min(...altitudes)).toBeGreaterThan(7.8)
    expect(Math.max(...altitudes)).toBeLessThan(74.2)
    expect(degreesFrom(directions, 0, 41)).toBeGreaterThan(5)
  })

  it('every frame has its headline and a way to join', () => {
    for (const { faces } of frames) {
      expect(slotsOf(faces)).toContain('headline')
      expect(faces.flatMap(writtenOn).map(({ text }) => text)).toContain('QHFP')
    }
  })
})

const ALL_CITY = { state: {}, costsOn: () => ({ under: () => 1 }) }

it('signs on a screen of any shape stay on it, and off each other', () => {
  const side = fc.integer({ min: 400, max: 3000 })
  fc.assert(
    fc.property(side, side, fc.constantFrom(...SCENES), (width, height, content) => {
      const overlay = new OverlayPass(SCREEN_LAYOUT, ALL_CITY)
      overlay.show(content, 0)
      const boxes = overlay
        .facesAt(new Vector2(width, height), 0)
        .filter(({ name }) => !name.endsWith('inset'))
        .map(({ toPicture }) => [toPicture(0, 1), toPicture(1, 0)])
      const meet = ([low, high], [otherLow, otherHigh]) =>
        low.x < otherHigh.x && otherLow.x < high.x && low.y < otherHigh.y && otherLow.y < high.y
      expect(boxes.flat().every(({ x, y }) => Math.max(Math.abs(x), Math.abs(y)) <= 1)).toBe(true)
      expect(boxes.some((box, at) => boxes.slice(0, at).some((other) => meet(box, other)))).toBe(
        false,
      )
    }),
    { numRuns: 25 },
  )
})

it.each([320, 990, 1920])('subtitles stand at the foot of a screen %i pixels wide', (width) => {
  const overlay = new OverlayPass(SCREEN_LAYOUT, ALL_CITY)
  overlay.show(SCENES[1], 0)
  const faces = overlay.facesAt(new Vector2(width, Math.round(width * 0.5625)), 0)
  expect(inSlot(faces, 'caption').toPicture(0.5, 1).y).toBeCloseTo(-0.85, 1)
})

it('a vote shrinks once it is read, keeps its bars and its clock, and grows for the reveal', () => {
  const dome = domeWith()
  const asked = { ...vote, timer: { totalMs: 60_000, leftMs: 60_000 } }
  const headlineAt = (...given) => inSlot(dome.at(...given), 'headline').card
  const areaOf = ({ width, height }) => width * height
  const full = headlineAt(0, sampleContent({ question: asked }))
  const readMs = readingMs(full.shrinks.text) - 1000

  const more = { ...asked, answered: 61, tally: { ...vote.tally, 'option 2': 27 } }
  expect(areaOf(headlineAt(readMs - 1, sampleContent({ question: more })))).toBe(areaOf(full))
  const faces = dome.at(readMs + 1000)
  expect(areaOf(inSlot(faces, 'headline').card)).toBeLessThan(0.8 * areaOf(full))
  const texts = faces.flatMap(writtenOn).map(({ text }) => text)
  const secondsLeft = String(Math.ceil(59 - readMs / 1000))
  expect(texts).toEqual(expect.arrayContaining(['How tall it is', '27', secondsLeft]))

  const [revealed] = sampleQuestions({ revealed: true })
  dome.at(30_000, sampleContent({ question: revealed }))
  expect(headlineAt(31_000).width).toBe(full.width)
})

it('a longer text gets longer to be read', () => {
  const times = ['Hi', 'a'.repeat(80), '字'.repeat(50), 'a'.repeat(900)].map(readingMs)
  expect(times).toEqual([5000, 8190, 9490, 16_000])
})

it('a page that loads in mid-scene shows what the others show', () => {
  const outline = (faces) => faces.map((face) => [face.name, middleOf(face), face.toPicture(0, 0)])
  const early = domeWith()
  early.at(0, sampleContent({ question: vote }))
  const scene = (sceneMs) => sampleContent({ ...BUSY, scene: busyScene, sceneMs })
  early.at(10_000, scene(0))
  early.at(30_000)
  const late = domeWith().at(0, scene(30_000))
  expect(outline(late).sort()).toEqual(outline(early.at(40_000)).sort())
})

it('a sign glides off what is built under it, and off a focus that moves', () => {
  const dome = domeWith()
  const before = inSlot(dome.at(0, sampleContent({ question: vote })), 'headline')
  const seen = dome.seenAt(middleOf(before))
  const altitude = radToDeg(Math.asin(seen.y))
  dome.twin.plan = [{ kind: 'park', radiusM: 60, ...dome.placeAt(0, altitude) }]
  const way = [4100, 4150, 4800, 6000].map((ms) => inSlot(dome.at(ms), 'headline'))
  const moved = way.map((face) => middleOf(face).distanceTo(middleOf(before)))
  expect(moved[1]).toBeLessThan(0.01)
  expect(moved[2] / moved[3]).toBeCloseTo(0.5, 0)
  expect(degreesFrom(dome.directionsOf(way[3]), 0, altitude)).toBeGreaterThan(4)

  Object.assign(dome.twin, { plan: [], camera: { orbit: 0, altitude: 62 } })
  dome.at(20_000)
  const directions = dome.at(22_000).flatMap((face) => dome.directionsOf(face))
  expect(degreesFrom(directions, 0, 62)).toBeGreaterThan(6)
})

it('signs do not chase proposals that follow them about', () => {
  const dome = domeWith()
  const content = sampleContent({ question: vote })
  const startsMs = []
  let last = middleOf(inSlot(dome.at(0, content), 'join'))
  let wasMoving = false
  for (let ms = 250; ms < 14_000; ms += 250) {
    const { x, y, z } = dome.seenAt(last)
    const place = dome.placeAt(radToDeg(Math.atan2(x, -z)), radToDeg(Math.asin(y)))
    dome.twin.proposals = Array(5).fill({ kind: 'park', radiusM: 60, ...place })
    const now = middleOf(inSlot(dome.at(ms), 'join'))
    const isMoving = !now.equals(last)
    if (isMoving && !wasMoving) startsMs.push(ms)
    ;[last, wasMoving] = [now, isMoving]
  }
  expect(startsMs.length).toBeGreaterThan(1)
  expect(Math.min(...startsMs.slice(1).map((ms, at) => ms - startsMs[at]))).toBeGreaterThanOrEqual(
    4000,
  )
})

it('captions come and go without moving another sign', () => {
  const dome = domeWith()
  const said = (caption) =>
    sampleContent({ ...BUSY, scene: busyScene }, { isNarrated: true, caption })
  const others = (faces) => faces.filter(({ card }) => card.slot !== 'caption').map(middleOf)
  const silent = dome.at(0, said(undefined))
  dome.at(100, said('Good morning.\nGod morgon.'))
  const speaking = dome.at(2000)
  expect(slotsOf(silent)).not.toContain('caption')
  expect(writtenOn(inSlot(speaking, 'caption')).map(({ text }) => text)).toEqual([
    'Good morning.',
    'God morgon.',
  ])
  expect(others(speaking)).toEqual(others(silent))
})

it('only an open question, its code, labels and captions stay over a fulldome film', () => {
  const over = (question) => {
    const more = { media: { coversCity: true }, caption: 'A century ago.' }
    return slotsOf(domeWith().at(0, sampleContent({ ...BUSY, scene: busyScene, question }, more)))
  }
  expect(over(null)).toEqual(['caption', 'tags'])
  expect(over(sampleQuestions({ revealed: true })[0])).toEqual(['caption', 'tags'])
  expect(over(vote)).toEqual(['caption', 'headline', 'join', 'tags'])
})

it('a slide makes room for a question at its full size, and no sign covers it', () => {
  const dome = domeWith({ focusAltitude: 35 })
  const slide = { aspect: 16 / 9, heading: 0 }
  const faces = dome.at(
    0,
    sampleContent({ ...BUSY, question: vote }, { media: { slide }, caption: 'Look.' }),
  )
  const layout = signLayout((pixels) => domeSurround({ tilt: 0, fov: 180 }, pixels))
  const under = layout.surface(MASTER).underSlide({ ...slide, aside: dome.overlay.slideAsideAt(0) })
  const points = faces
    .flatMap((face) => dome.directionsOf(face))
    .map(({ x, y, z }) =>
      new Vector2(Math.atan2(x, -z), Math.asin(y)).multiplyScalar(180 / Math.PI),
    )
  expect(under.max.y - under.min.y).toBeGreaterThan(24)
  expect(points.filter((point) => under.containsPoint(point))).toEqual([])
  expect(inSlot(faces, 'headline').name).toMatch(/full$/)
  expect(middleOf(inSlot(faces, 'caption')).distanceTo(new Vector2(0, -0.88))).toBeLessThan(0.03)
})
