// A real NDI sender. Run it only in a network namespace, since NDI listens on every address.
// Usage: ndi-sender.js RUNTIME NAME quadrants|busy WIDTH HEIGHT
import koffi from 'koffi'

const [runtime, name, pattern, ...size] = process.argv.slice(2)
const [width, height] = size.map(Number)
const ndi = koffi.load(runtime)

koffi.struct('Settings', { name: 'str', groups: 'str', pacesVideo: 'bool', pacesAudio: 'bool' })
koffi.struct('Frame', {
  size: 'int [2]',
  fourCc: 'uint32',
  rate: 'int [2]',
  aspect: 'float',
  scan: 'int',
  timecode: 'int64',
  data: 'uint8 *',
  stride: 'int',
  metadata: 'str',
  timestamp: 'int64',
})

const QUADRANTS = [
  [220, 40, 30, 255],
  [0, 170, 85, 255],
  [30, 60, 230, 128],
  [255, 255, 255, 0],
]
const PATTERNS = {
  /** Opaque red and green along the top, half clear blue and wholly clear white below. */
  quadrants: (x, y) => QUADRANTS[Math.round(x / width) + 2 * Math.round(y / height)],
  /** Thin lines over gradients, as on a map. Every pixel moves. */
  busy(x, y, frame) {
    const [across, down] = [x + frame * 4, y + frame * 2]
    if (across % 37 < 2 || down % 29 < 2) return [230, 230, 210, 255]
    return [
      60 + 50 * Math.sin(across / 23),
      90 + 60 * Math.sin(down / 17),
      (across + down) % 160,
      255,
    ]
  },
}

const frames = Array.from({ length: pattern === 'busy' ? 8 : 1 }, (_, frame) => {
  const data = Buffer.alloc(width * height * 4)
  for (let at = 0; at < width * height; at++) {
    data.set(PATTERNS[pattern](at % width, Math.floor(at / width), frame), at * 4)
  }
  return data
})

ndi.func('bool NDIlib_initialize()')()
const sender = ndi.func('void *NDIlib_send_create(const Settings *)')({ name, pacesVideo: true })
const send = ndi.func('void NDIlib_send_send_video_v2(void *, const Frame *)')
const format = {
  size: [width, height],
  fourCc: Buffer.from(pattern === 'busy' ? 'RGBX' : 'RGBA').readUInt32LE(),
  rate: [pattern === 'busy' ? 30 : 5, 1],
  scan: 1,
  stride: width * 4,
}

const TEN_MINUTES = 600 * format.rate[0]
for (let sent = 0; sent < TEN_MINUTES; sent++) {
  send(sender, { ...format, data: frames[sent % frames.length] })
}
