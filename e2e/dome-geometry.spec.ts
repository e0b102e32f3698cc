// Each test works out from first principles what every pixel should see of the tower, on its
// plain or among hills.
import { Box3, Euler, MathUtils, Plane, Ray, Vector3 } from 'three'
import { BLUE, circle, color, expect, RED, test } from './support/dome-fixtures'
import { groundAt, meetGround, showHills } from './support/hills'

const { degToRad } = MathUtils
const TOWER = new Box3(new Vector3(-40, 0, -40), new Vector3(40, 80, 40))
const SHEDS = [-1, 1].map((side) =>
  new Box3().setFromCenterAndSize(new Vector3(395 * side, 2, 295 * side), new Vector3(12, 5, 12)),
)
const GROUND = new Plane(new Vector3(0, 1, 0))
/** The point looked at is this far above the audience's horizon. */
const FOCUS_ALTITUDE = 41
/** A blue ground, and red on the tower and a little around it. */
const PAINT = [color(BLUE), color(RED, { crop: circle(0.5, 0.5, 0.08) })]
/** More red, on the slope of a hill. */
const PATCH = { x: -270, z: 15, radius: 40 }

function eyeOf({ u, v, distance, heading, pitch }, heightAt = undefined) {
  const turn = new Euler(-degToRad(pitch), -degToRad(heading), 0, 'YXZ')
  const target = new Vector3((u - 0.5) * 800, 0, (v - 0.5) * 600)
  target.y = heightAt?.(target.x, target.z) ?? 0
  return { turn, eye: new Vector3(0, 0, distance).applyEuler(turn).add(target) }
}

/** Land past the map's edge has no paint, and counts as sky. */
function seenAlong(ray, spot = ray.intersectPlane(GROUND, new Vector3())) {
  const onTower = ray.intersectBox(TOWER, new Vector3())
  const rangeOf = (point) => point?.distanceTo(ray.origin) ?? Infinity
  if (onTower && rangeOf(onTower) <= rangeOf(spot)) return 'red'
  if (SHEDS.some((shed) => ray.intersectsBox(shed))) return 'anything'
  if (!spot || Math.abs(spot.x) > 408 || Math.abs(spot.z) > 308) return 'sky'
  // The paint's edge.
  if (Math.abs(spot.x) > 385 || Math.abs(spot.z) > 285) return 'anything'
  // Seen edge on, a texture's colours run together.
  if (ray.direction.y > -0.06 && spot.length() < 130) return 'anything'
  return spot.length() < 64 ? 'red' : 'blue'
}

function seenOverHills(ray) {
  const spot = meetGround(ray)
  const seen = seenAlong(ray, spot)
  if (seen !== 'blue') return seen
  const pastPatchM = Math.hypot(spot.x - PATCH.x, spot.z - PATCH.z) - PATCH.radius
  const isEdgeOn =
    groundAt(spot.x + ray.direction.x, spot.z + ray.direction.z) - spot.y - ray.direction.y < 0.15
  if (isEdgeOn && Math.abs(pastPatchM) < 30) return 'anything'
  return pastPatchM < 0 ? 'red' : 'blue'
}

function shownAs([red, green, blue]) {
  // The sun is as bright in blue, but white.
  if (blue > 170 && red < 130) return 'blue'
  return red > 30 && red > 1.5 * green && red > 1.5 * blue ? 'red' : 'sky'
}

/** The pixels that show something else than all the rays within a pixel of them meet. */
function wrongPixels(picture, rayAt, seen = seenAlong) {
  const { width, height } = picture
  const expected = Array.from({ length: width * height }, (_, at) => {
    const ray = rayAt(((at % width) + 0.5) / width, (Math.floor(at / width) + 0.5) / height)
    return ray ? seen(ray) : 'anything'
  })
  const around = [-1, 0, 1].flatMap((row) => [-1, 0, 1].map((column) => row * width + column))
  for (const kind of ['red', 'blue', 'sky']) expect(expected.includes(kind), kind).toBe(true)

  return expected.flatMap((kind, at) => {
    if (kind === 'anything' || around.some((step) => expected[at + step] !== kind)) return []
    const shown = shownAs(picture.data.subarray(at * 4))
    return shown === kind ? [] : [`${at % width}, ${Math.floor(at / width)}: ${shown}, not ${kind}`]
  })
}

async function openPainted(openDome, query, size, paint = PAINT) {
  const dome = await openDome(`${query}&overlay=0`, size)
  dome.client.send({ type: 'LightRequest', solar_time: 13 })
  await dome.layers(paint)
  return async (camera) => {
    await dome.request('Camera', { ...camera, seconds: 0 })
    return dome.picture()
  }
}

function masterRays({ eye, turn }, fov, tilt) {
  return (u, v) => {
    const radius = Math.hypot(u - 0.5, v - 0.5)
    if (radius > 0.493) return undefined
    // The front is at the bottom, and the audience's right is on the right.
    const [azimuth, fromPole] = [Math.atan2(u - 0.5, v - 0.5), radius * degToRad(fov)]
    const inDome = new Vector3().setFromSphericalCoords(1, fromPole, Math.PI - azimuth)
    const seen = inDome.applyEuler(new Euler(-degToRad(FOCUS_ALTITUDE + tilt), 0, 0))
    return new Ray(eye, seen.applyEuler(turn))
  }
}

const CAMERAS = [
  { u: 0.5, v: 0.5, distance: 260, heading: 35, pitch: 40 },
  // Three metres up, with the tower looming on the left.
  { u: 0.66, v: 0.45, distance: 30, heading: 10, pitch: 6 },
  // Thirty metres over its roof.
  { u: 0.52, v: 0.42, distance: 125, heading: 20, pitch: 62 },
]

for (const [fov, tilt] of [
  [180, 0],
  [220, 25],
]) {
  test(`a ${fov}° master tilted ${tilt}° is equidistant to the pixel, also from the street`, async ({
    openDome,
  }) => {
    const pictureFrom = await openPainted(openDome, `view=dome&fov=${fov}&tilt=${tilt}`, [400, 400])
    for (const camera of CAMERAS) {
      const wrong = wrongPixels(await pictureFrom(camera), masterRays(eyeOf(camera), fov, tilt))
      expect(wrong.slice(0, 10)).toEqual([])
    }
  })
}

test('a master is exact to the pixel over hills, which hide what is behind them', async ({
  kupol,
  openDome,
}) => {
  await showHills(kupol)
  const crop = circle(0.5 + PATCH.x / 800, 0.5 + PATCH.z / 600, PATCH.radius / 800)
  const paint = [...PAINT, color(RED, { id: 'patch', crop })]
  const pictureFrom = await openPainted(openDome, 'view=dome', [400, 400], paint)
  for (const camera of [
    // The top of a hill, with the tower's foot behind it.
    { u: 0.225, v: 0.433, distance: 160, heading: 85, pitch: 14 },
    // Three metres up, between two hills.
    { u: 0.5, v: 0.8, distance: 30, heading: 320, pitch: 6 },
    // Only the tower's top shows over a shoulder.
    { u: 0.09, v: 0.17, distance: 40, heading: 115, pitch: 25 },
  ]) {
    const rays = masterRays(eyeOf(camera, groundAt), 180, 0)
    expect(wrongPixels(await pictureFrom(camera), rays, seenOverHills).slice(0, 10)).toEqual([])
  }
})

test('a panorama is a level cylinder to the pixel, across both its seams', async ({ openDome }) => {
  const pictureFrom = await openPainted(openDome, 'view=panorama', [721, 160])
  for (const camera of [
    { u: 0.5, v: 0.7, distance: 40, heading: 0, pitch: 0 },
    { u: 0.5, v: 0.8, distance: 40, heading: 183, pitch: 0 },
  ]) {
    const eye = eyeOf(camera).eye.setY(2)
    const wrong = wrongPixels(await pictureFrom(camera), (u, v) => {
      const bearing = degToRad(camera.heading + (u - 0.5) * 360)
      const rise = ((0.35 - v) * 2 * Math.PI * 160) / 721
      return new Ray(eye, new Vector3(Math.sin(bearing), rise, -Math.cos(bearing)).normalize())
    })
    expect(wrong.slice(0, 10)).toEqual([])
  }
})
