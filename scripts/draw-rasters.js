// Draws the rasters that come with Kupol into public/rasters. It needs ffmpeg, and has to be run
// only when their look is changed.
import { spawnSync } from 'node:child_process'
import { fail, inPackage } from './steps/run.js'

const TURN = Math.PI * 2
const clamp = (value) => Math.min(1, Math.max(0, value))

/** A sum of waves that repeats at each whole step of x, y and time. */
function waves(count, finest, seed) {
  const random = () => (seed = (seed * 48_271) % 2_147_483_647) / 2_147_483_647
  const parts = Array.from({ length: count }, (_, at) => {
    const [size, angle] = [finest ** ((at + 1) / count), random() * TURN]
    const [across, down] = [Math.cos(angle), Math.sin(angle)].map((part) => Math.round(part * size))
    return {
      across,
      down,
      phase: random(),
      churn: Math.round(random() * 4 - 2),
      weight: size ** -0.7,
    }
  })
  const norm = Math.hypot(...parts.map(({ weight }) => weight))
  return (x, y, time = 0) => {
    let sum = 0
    for (const { across, down, phase, churn, weight } of parts) {
      sum += weight * Math.sin((across * x + down * y + churn * time + phase) * TURN)
    }
    return sum / norm
  }
}

/** The red, green, blue and alpha at a share of the way along these stops. */
function along(stops, share) {
  const at = clamp(share) * (stops.length - 1)
  const [from, to] = [stops[Math.floor(at)], stops[Math.ceil(at)]]
  return from.map((value, channel) => value + (to[channel] - value) * (at % 1))
}

function draw(file, { width, height, frames = 1, codec }, colorAt) {
  const pixels = Buffer.alloc(width * height * frames * 4)
  for (let at = 0; at < pixels.length / 4; at++) {
    const [column, row, frame] = [
      at % width,
      Math.floor(at / width) % height,
      Math.floor(at / width / height),
    ]
    pixels.set(colorAt(column / width, row / height, frame / frames), at * 4)
  }
  const input = `-y -v error -f rawvideo -pix_fmt rgba -s ${width}x${height} -r 15 -i -`
  const args = [...`${input} ${codec}`.split(' '), inPackage('public/rasters', file)]
  const { status, stderr, error } = spawnSync('ffmpeg', args, { input: pixels })
  if (status !== 0) fail(`ffmpeg could not write ${file}: ${error ?? stderr}`)
}

const WATER = [
  [8, 62, 140, 255],
  [16, 104, 190, 255],
  [52, 168, 226, 255],
  [205, 245, 255, 255],
]
const ripples = waves(70, 22, 7)
draw('ripples.webp', { width: 512, height: 512, codec: '-quality 88' }, (x, y) =>
  along(WATER, Math.exp(-Math.abs(ripples(x, y)) * 3.2)),
)

const RADAR = [
  [40, 110, 230, 0],
  [40, 130, 240, 150],
  [50, 205, 225, 200],
  [130, 230, 120, 220],
  [255, 225, 90, 230],
  [255, 120, 90, 240],
]
const showers = waves(40, 26, 21)
const VP9 = '-c:v libvpx-vp9 -pix_fmt yuva420p -crf 44 -b:v 0 -cpu-used 3'
draw('rain.webm', { width: 384, height: 288, frames: 300, codec: VP9 }, (x, y, time) =>
  along(RADAR, (showers(x - time, y * 0.75, time) - 0.1) / 1.9),
)
