import { DataTexture, LinearFilter, LinearMipmapNearestFilter } from 'three'
import { mix } from '@/lib/geometry/numbers'
import { scramble } from '@/lib/render/city/noise'

const SIDE = 256

/** Lengths are in shares of the spray's radius. */
interface LeafSpray {
  twigs: number
  leavesATwig: number
  length: number
  width: number
  /** The angle between a leaf and its twig, in radians. */
  spread: number
}

const BROAD: LeafSpray = { twigs: 14, leavesATwig: 10, length: 0.15, width: 0.045, spread: 0.8 }
const NEEDLES: LeafSpray = { twigs: 19, leavesATwig: 44, length: 0.15, width: 0.013, spread: 0.65 }

/**
 * A spray of broad leaves in red and green, and one of needles in blue and alpha. The first of each
 * pair is where there is a leaf, and the second how that leaf is turned to the light.
 */
export function leafTexture(): DataTexture {
  const bytes = new Uint8Array(SIDE * SIDE * 4).map((_, at) => (at % 2) * 128)
  drawSpray(bytes, 0, BROAD)
  drawSpray(bytes, 2, NEEDLES)
  return Object.assign(new DataTexture(bytes, SIDE, SIDE), {
    magFilter: LinearFilter,
    minFilter: LinearMipmapNearestFilter,
    generateMipmaps: true,
    needsUpdate: true,
  })
}

function drawSpray(bytes: Uint8Array, channel: number, spray: LeafSpray): void {
  let draws = 1
  const random = (): number => scramble(draws++)
  for (let twig = 0; twig < spray.twigs; twig++) {
    const heading = ((twig + random() * 0.8) / spray.twigs) * 2 * Math.PI
    const [reach, twigTurn] = [mix(0.55, 1.03 - spray.length, random()), random()]
    for (let leaf = 0; leaf < spray.leavesATwig; leaf++) {
      const along = ((leaf + random()) / spray.leavesATwig) ** 0.6 * reach - 0.06
      const angle = heading + (leaf % 2 ? 1 : -1) * spray.spread * mix(0.3, 1.3, random())
      const stalk = { x: Math.cos(heading) * along, y: Math.sin(heading) * along }
      drawLeaf(bytes, channel, { ...spray, ...stalk, angle, turn: mix(twigTurn, random(), 0.6) })
    }
  }
}

function drawLeaf(
  bytes: Uint8Array,
  channel: number,
  { x, y, angle, length, width, turn }: Record<'x' | 'y' | 'angle' | 'turn', number> & LeafSpray,
): void {
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)]
  const texelOf = (at: number): number => Math.round((at + 1) * 0.5 * (SIDE - 1))
  const step = 1 / SIDE
  for (let along = 0; along < length; along += step) {
    const half = width * Math.sin(Math.PI * (along / length) ** 0.8)
    for (let across = -half; across <= half; across += step) {
      const column = texelOf(x + cos * along - sin * across)
      const row = texelOf(y + sin * along + cos * across)
      const at = (row * SIDE + column) * 4 + channel
      bytes[at] = 255
      // A leaf folds along its rib.
      bytes[at + 1] = turn * 225 + (across > 0 ? 30 : 0)
    }
  }
}
