import { createHash } from 'node:crypto'
import { giveWay } from '@/lib/protocol/give-way'
import { errorMessage } from '@/lib/protocol/problem'
import { TrafficFeed, type FeedClocks } from './feed'
import { GTFS_STALE_MS, readVehiclePositions } from './gtfs-message'

export interface GtfsOptions extends FeedClocks {
  url: string
  /** Some agencies want their key in one. */
  headers: Record<string, string>
  everyMs: number
}

interface Download {
  bytes: Buffer
  digest: string
}

const PATIENCE_MS = 20_000
const MOST_BYTES = 32 * 2 ** 20

/** Asks a transit agency for its vehicle positions, again and again. */
export class GtfsFeed extends TrafficFeed {
  private request?: AbortController
  private timer?: ReturnType<typeof setTimeout>
  private isClosed = false
  private latest?: { digest: string; changedMs: number }

  constructor(private readonly options: GtfsOptions) {
    super(`GTFS-Realtime from ${new URL(options.url).host}`, GTFS_STALE_MS, options)
    void this.poll()
  }

  close(): void {
    this.isClosed = true
    clearTimeout(this.timer)
    this.request?.abort()
  }

  private async poll(): Promise<void> {
    const request = (this.request = new AbortController())
    this.timer = setTimeout(() => request.abort(new Error('it took too long')), PATIENCE_MS)
    try {
      await this.take(await this.download(request.signal))
      this.connected()
    } catch (error) {
      this.failed(errorMessage(error))
    }
    clearTimeout(this.timer)
    request.abort()
    if (!this.isClosed) this.timer = setTimeout(() => void this.poll(), this.options.everyMs)
  }

  private async download(signal: AbortSignal): Promise<Download> {
    const { url, headers } = this.options
    const response = await fetch(url, { headers, signal }).catch((error: Error) => {
      throw new Error(`The feed cannot be reached: ${errorMessage(error.cause ?? error)}`)
    })
    if (!response.ok) throw new Error(refusal(response.status))

    const chunks: Uint8Array[] = []
    let size = 0
    for await (const chunk of (response.body ?? []) as AsyncIterable<Uint8Array>) {
      size += chunk.length
      if (size > MOST_BYTES) throw new Error(`The feed is over ${MOST_BYTES / 2 ** 20} MB`)
      chunks.push(chunk)
    }

    const [bytes, hash] = [Buffer.allocUnsafe(size), createHash('sha1')]
    let at = 0
    for (const chunk of chunks) {
      await giveWay()
      bytes.set(chunk, at)
      hash.update(chunk)
      at += chunk.length
    }
    return { bytes, digest: hash.digest('hex') }
  }

  private async take({ bytes, digest }: Download): Promise<void> {
    const { now } = this.options
    if (digest === this.latest?.digest) {
      if (now() - this.latest.changedMs < GTFS_STALE_MS) return
      throw new Error(`The feed has not changed for ${GTFS_STALE_MS / 60_000} minutes`)
    }

    const feed = await readVehiclePositions(bytes).catch(() => {
      throw new Error('The reply is not GTFS-Realtime. Use the address of the protobuf feed')
    })
    if (feed.isOtherFeed) {
      throw new Error("The feed places no vehicles. Use the agency's VehiclePositions feed")
    }
    this.latest = { digest, changedMs: now() }
    await this.fleet.replace(feed.vehicles)
  }
}

function refusal(status: number): string {
  if (status === 401 || status === 403) return `The feed wants another key (status ${status})`
  if (status === 429) return 'The feed is asked too often. Raise --traffic-every'
  return `The feed answered with status ${status}`
}
