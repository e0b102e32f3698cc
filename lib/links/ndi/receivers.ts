import { FOURCC_RGBA, type NdiLibrary, type Source, type VideoFrame } from './library'
import { pixelsFrom, type Pixels } from './pixels'

/** What the receiving process tells the server. */
export type NdiReport =
  | { sources: string[] }
  | { source: string; frame: Buffer }
  | { source: string; isGone: true }
  | { failure: string }

export interface ReceiversOptions {
  ndi: NdiLibrary
  extraAddresses: string
  encode: (pixels: Pixels) => Promise<Buffer>
  /** Resolves once it is on its way, so that a busy server is sent fewer frames. */
  report: (report: NdiReport) => Promise<void>
}

interface Receiver {
  handle: unknown
  address: Source['address']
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

  private async forward(source: string, receiver: Receiver, pixels: Pixels): Promise<void> {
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
