import { FrameLayout } from '@/lib/protocol/live'
import { FOURCC_RGBA, type NdiLibrary, type NdiSource, type VideoFrame } from './library'

/** What the receiving process tells the server. */
export type NdiReport =
  | { sources: string[] }
  | { source: string; frame: Buffer }
  | { source: string; isGone: true }
  | { failure: string }

interface ReceiversOptions {
  ndi: NdiLibrary
  extraAddresses: string
  encode: (pixels: NdiPixels) => Promise<Buffer>
  /** Resolves once it is on its way, so that a busy server is sent fewer frames. */
  report: (report: NdiReport) => Promise<void>
}

interface Receiver {
  handle: unknown
  address: NdiSource['address']
  isBusy: boolean
  hasPicture: boolean
}

/** A sender faster than the decoder must not keep the queue from ever being empty. */
const MOST_QUEUED = 8

/** Finds NDI sources and receives those that are wanted. Its methods are polled, and never wait. */
export class Receivers {
  wanted: readonly string[] = []
  private readonly finder: unknown
  private readonly receivers = new Map<string, Receiver>()
  private listed?: string

  constructor(private readonly options: ReceiversOptions) {
    const { ndi, extraAddresses } = options
    this.finder = ndi.createFinder({ showLocal: true, groups: null, extraAddresses })
    if (!this.finder) throw new Error('NDI could not start looking for sources')
  }

  get isReceiving(): boolean {
    return this.receivers.size > 0
  }

  survey(): void {
    const { ndi, report } = this.options
    const found = new Map(ndi.sources(this.finder).map((source) => [source.name, source]))
    const sources = [...found.keys()].sort()
    if (sources.join('\n') !== this.listed) void report({ sources })
    this.listed = sources.join('\n')

    for (const [name, receiver] of this.receivers) {
      const isConnected = ndi.connections(receiver.handle) > 0
      // A sender that has restarted may be at another port.
      const hasMoved = !isConnected && found.get(name)?.address !== receiver.address
      if (!isConnected && receiver.hasPicture && !receiver.isBusy) {
        receiver.hasPicture = false
        void report({ source: name, isGone: true })
      }
      if (!this.wanted.includes(name) || (hasMoved && !receiver.hasPicture))
        this.drop(name, receiver)
    }
    for (const source of this.wanted.map((name) => found.get(name))) {
      if (!source || this.receivers.has(source.name)) continue
      const handle = ndi.createReceiver(source)
      const { name, address } = source
      if (handle) this.receivers.set(name, { handle, address, isBusy: false, hasPicture: false })
    }
  }

  receive(): void {
    const { ndi } = this.options
    for (const [name, receiver] of this.receivers) {
      if (receiver.isBusy) continue
      const frame = this.newestFrame(receiver)
      if (!frame) continue
      const hasAlpha = frame.fourCc === FOURCC_RGBA
      const pixels = pixelsFrom({ ...frame, bytes: ndi.pixelsOf(frame), hasAlpha })
      ndi.free(receiver.handle, frame)
      void this.forward(name, receiver, pixels)
    }
  }

  /** Frames that queued up while the last was being encoded are too late to show. */
  private newestFrame({ handle }: Receiver): VideoFrame | undefined {
    const { ndi } = this.options
    let newest: VideoFrame | undefined
    for (let taken = 0, frame; taken < MOST_QUEUED && (frame = ndi.capture(handle)); taken++) {
      if (newest) ndi.free(handle, newest)
      newest = frame
    }
    return newest
  }

  private async forward(source: string, receiver: Receiver, pixels: NdiPixels): Promise<void> {
    receiver.isBusy = receiver.hasPicture = true
    const jpeg = await this.options.encode(pixels)
    await this.options.report({ source, frame: Buffer.concat([Buffer.of(pixels.layout), jpeg]) })
    receiver.isBusy = false
  }

  private drop(name: string, { handle }: Receiver): void {
    this.receivers.delete(name)
    this.options.ndi.destroyReceiver(handle)
  }
}

/** Four bytes a pixel, of which the last is to be ignored. */
export interface NdiPixels {
  bytes: Uint8Array
  width: number
  height: number
  layout: (typeof FrameLayout)[keyof typeof FrameLayout]
}

interface Rows {
  bytes: Uint8Array
  width: number
  height: number
  /** Bytes from one row to the next. */
  stride: number
  hasAlpha: boolean
}

const OPAQUE = 0xff

/** Copies a frame out of the library's memory, in the layout that its transparency needs. */
export function pixelsFrom({ bytes, width, height, stride, hasAlpha }: Rows): NdiPixels {
  const size = width * height * 4
  const copy = new Uint8Array(hasAlpha ? size * 2 : size)
  for (let row = 0; row < height; row++) {
    copy.set(bytes.subarray(row * stride, row * stride + width * 4), row * width * 4)
  }
  return hasAlpha && stackAlpha(copy, size)
    ? { bytes: copy, width, height: height * 2, layout: FrameLayout.stacked }
    : { bytes: copy.subarray(0, size), width, height, layout: FrameLayout.opaque }
}

/** Returns whether anything is see-through, since many senders mark all their frames as RGBA. */
function stackAlpha(bytes: Uint8Array, size: number): boolean {
  const words = new Uint32Array(bytes.buffer)
  const count = size / 4
  let isSeeThrough = false
  for (let at = 0; at < count; at++) {
    const pixel = words[at] ?? 0
    const alpha = pixel >>> 24
    words[count + at] = alpha * 0x010101
    if (alpha === OPAQUE) continue
    isSeeThrough = true
    // Red and blue in one multiplication, and green in another.
    words[at] =
      ((((pixel & 0xff00ff) * alpha) >>> 8) & 0xff00ff) |
      ((((pixel & 0xff00) * alpha) >>> 8) & 0xff00)
  }
  return isSeeThrough
}
