import { edgesOf, projection, type MapFrame } from '@/lib/city/model/map-frame'
import { boxHolds } from '@/lib/geometry/box'
import type { TrafficFeed, Vehicle } from '@/lib/links/traffic/feed'
import { MAX_VEHICLES, type TrafficNews, type VehicleReport } from '@/lib/protocol/live'
import { frameOf } from '@/lib/server/cities/city-folders'
import type { LinkContext } from './link-context'
import type { LivePageSocket } from './live-socket'

export interface TrafficSettings {
  /** A ZeroMQ address, or that of a GTFS-Realtime feed. */
  traffic?: string
  trafficHeader: Record<string, string>
  /** In seconds. */
  trafficEvery: number
  trafficCredit: string
}

const SNAPSHOT_MS = 500

/** The configured feed's vehicles, placed on whichever city is on show. */
export class TrafficLink {
  feed?: TrafficFeed
  private latest?: { inputs: string; news: string }

  constructor(
    private readonly settings: TrafficSettings,
    private readonly context: Pick<LinkContext, 'city'>,
  ) {}

  async open(): Promise<void> {
    const { traffic: url, trafficHeader: headers, trafficEvery } = this.settings
    const clocks = { now: () => performance.now(), date: Date.now }
    if (url?.startsWith('tcp:')) {
      const { ZeroMqFeed } = await import('@/lib/links/traffic/zeromq-feed')
      this.feed = new ZeroMqFeed(url, clocks)
    } else if (url) {
      const { GtfsFeed } = await import('@/lib/links/traffic/gtfs-feed')
      this.feed = new GtfsFeed({ ...clocks, url, headers, everyMs: trafficEvery * 1000 })
    }
  }

  /** Returns the function that stops it. */
  show(page: Pick<LivePageSocket, 'offer'>): () => void {
    let sent: string | undefined
    const update = (): void => {
      const news = this.news()
      if (news !== sent) page.offer(news)
      sent = news
    }
    update()
    const timer = setInterval(update, SNAPSHOT_MS)
    return () => clearInterval(timer)
  }

  /** Worked out once for each change, however many domes there are. */
  private news(): string {
    const { feed } = this
    const frame = frameOf(this.context.city())
    feed?.fleet.dropStale()
    const inputs = JSON.stringify([frame, feed?.fleet.revision, feed?.problem])
    if (this.latest?.inputs === inputs) return this.latest.news

    const all = feed?.fleet.vehicles
    const vehicles = all ? onMap(all, frame) : null
    const isElsewhere = all?.length && !vehicles?.length
    const news = JSON.stringify({
      type: 'traffic',
      vehicles,
      credit: feed ? this.settings.trafficCredit : '',
      problem:
        feed?.problem || (isElsewhere ? "None of the feed's vehicles is on this city's map" : ''),
    } satisfies TrafficNews)
    this.latest = { inputs, news }
    return news
  }
}

function onMap(vehicles: readonly Vehicle[], frame: MapFrame): VehicleReport[] {
  const [project, edges] = [projection(frame), edgesOf(frame)]
  const rounded = (value: number): number => Math.round(value * 10) / 10
  const reports: VehicleReport[] = []
  for (const { id, longitude, latitude, heading, lengthM, color } of vehicles) {
    const place = project([longitude, latitude])
    if (!boxHolds(edges, place)) continue
    const [east, south] = [rounded(place[0]), rounded(place[1])]
    reports.push([id, east, south, heading && rounded(heading), lengthM, color])
    if (reports.length === MAX_VEHICLES) break
  }
  return reports
}
