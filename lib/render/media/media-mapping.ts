// From a pixel of a view to a point in a master, a sphere or a slide, as the shader's uniforms.
// Directions are the audience's: x to their right, y up, and the front along -z.
import { Euler, MathUtils, Matrix3, Matrix4, Vector2, type Box2 } from 'three'
import { wallOf } from '@/lib/render/views/panorama-view'
import type { ViewOptions } from '@/lib/render/views/view-options'
import { slideWishOf, type MediaLayer } from './media-layer'
import { LENSES, SURFACES } from './media.glsl'
import { slideAround, slideOnScreen } from './slide-place'

/** A view, as far as media needs to know it. */
export interface MediaScreen extends Pick<ViewOptions, 'view' | 'fov' | 'tilt'> {
  pixels: Vector2
  /** Of a screen around the audience. */
  safeArea?: Box2
  /** How far a slide has made room for a question, from 0 to 1. */
  slideAside?: number
}

export interface MediaMapping {
  lens: number
  lensShape: Vector2
  toFile: Matrix3
  surface: number
  halfFov: number
}

type ScreenLens = Pick<MediaMapping, 'lens' | 'lensShape' | 'toFile'>

const { degToRad } = MathUtils
const USUAL_FOV = 180

export function mappingOf(layer: MediaLayer, screen: MediaScreen): MediaMapping {
  if (layer.form === 'master') return masterMapping(layer, screen)
  if (layer.form === 'slide') return slideMapping(layer, screen)
  const { heading, tilt } = layer.media
  return { ...facing(audienceLens(screen), heading, tilt), surface: SURFACES.sphere, halfFov: 0 }
}

/** A master is made for a dome as it stands, so it leans with the dome. */
function masterMapping({ media }: MediaLayer, screen: MediaScreen): MediaMapping {
  const { heading, tilt, fov = isDome(screen) ? screen.fov : USUAL_FOV } = media
  const halfFov = degToRad(fov) / 2
  const { x: width, y: height } = screen.pixels
  const isTable = screen.view === 'table'
  if (isTable || (isDome(screen) && tilt === 0)) {
    // With no angles to round, each pixel of the file lands on its own.
    const scale = (isTable ? 1 : screen.fov / fov) / Math.min(width, height)
    const toFile = new Matrix3()
      .makeRotation(-degToRad(heading))
      .multiply(new Matrix3().makeScale(width * scale, height * scale))
    return { ...straightLens(toFile), surface: SURFACES.disc, halfFov }
  }
  return { ...facing(rimLens(screen), heading, tilt), surface: SURFACES.master, halfFov }
}

function slideMapping(layer: MediaLayer, screen: MediaScreen): MediaMapping {
  const wish = { ...slideWishOf(layer), aside: screen.slideAside }
  const plane = { surface: SURFACES.plane, halfFov: 0 }
  if (!screen.safeArea) {
    const box = slideOnScreen(wish, screen.pixels)
    const [middle, size] = [box.getCenter(new Vector2()), box.getSize(new Vector2())]
    // The lens's z is -1, so this moves the slide's middle to 0.
    const toFile = new Matrix3().makeTranslation(middle)
    return { ...straightLens(toSquare(toFile, size.x, size.y)), ...plane }
  }
  const { azimuth, altitude, width, height } = slideAround(wish, screen.safeArea)
  const lens = facing(audienceLens(screen), azimuth, altitude)
  return { ...lens, toFile: toSquare(lens.toFile, width, height), ...plane }
}

const isDome = ({ view }: MediaScreen): boolean => view === 'dome' || view === 'mirror'

const straightLens = (toFile: Matrix3): ScreenLens => ({
  lens: LENSES.straight,
  lensShape: new Vector2(),
  toFile,
})

const toSquare = (toPlane: Matrix3, width: number, height: number): Matrix3 =>
  toPlane.premultiply(new Matrix3().makeScale(2 / width, 2 / height))

/** Leads to the audience's directions. A flat screen looks at the front, 90° across its longer side. */
function audienceLens(screen: MediaScreen): ScreenLens {
  const { view, pixels, fov, tilt } = screen
  if (isDome(screen)) {
    const lensShape = new Vector2(degToRad(fov) / 2, 0)
    return facing({ lens: LENSES.fisheye, lensShape, toFile: new Matrix3() }, 0, tilt)
  }
  if (view === 'panorama') {
    return { lens: LENSES.wall, lensShape: new Vector2(...wallOf(pixels)), toFile: new Matrix3() }
  }
  const { x, y } = halfWindow(pixels)
  return straightLens(new Matrix3().makeScale(x, y))
}

const halfWindow = (pixels: Vector2): Vector2 =>
  pixels.clone().divideScalar(Math.max(pixels.x, pixels.y))

/** A master has nothing below its rim, so that goes at the foot of the screen. */
function rimLens(screen: MediaScreen): ScreenLens {
  const lens = audienceLens(screen)
  if (isDome(screen)) return { ...lens, toFile: new Matrix3() }
  const { lensShape } = lens
  if (screen.view === 'panorama') return { ...lens, lensShape: lensShape.subScalar(lensShape.x) }
  return facing(lens, 0, -MathUtils.radToDeg(Math.atan(halfWindow(screen.pixels).y)))
}

/** Goes on into the frame of something whose front is so far to the right and up, in degrees. */
function facing(lens: ScreenLens, right: number, up: number): ScreenLens {
  const turn = new Euler(degToRad(up), -degToRad(right), 0, 'YXZ')
  const into = new Matrix3().setFromMatrix4(new Matrix4().makeRotationFromEuler(turn)).transpose()
  return { ...lens, toFile: into.multiply(lens.toFile) }
}
