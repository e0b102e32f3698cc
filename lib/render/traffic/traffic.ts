import { CITY_FILES, CityStreets } from '@/lib/protocol/city'
import { NEXT, type LiveNews } from '@/lib/protocol/live'
import type { TwinResponse } from '@/lib/protocol/twin'
import { loadJson } from '@/lib/render/city/load-city'
import type { Content } from '@/lib/render/content'
import type { RenderClock } from '@/lib/render/frame-timing'
import type { LiveSocket } from '@/lib/render/live/live-socket'
import { ReportedTraffic } from './reported-traffic'
import { SimulatedTraffic, streetNetwork } from './simulated-traffic'
import type { VehicleMotion, VehiclePose } from './vehicles'

export type TrafficResponse = Extract<TwinResponse, { type: 'LiveTrafficResponse' }>

interface TrafficListener {
  onChange(): void
  /** The traffic's problem has come, gone or changed. */
  onProblem(response: TrafficResponse): void
}

const NO_STREETS =
  'This city has no streets to simulate it on. Import the city again with its roads, or give a feed with --traffic'

/** The vehicles on the city: the server's feed if it has one, else made-up ones. */
export class TrafficSource {
  credit = ''
  private socket?: LiveSocket
  private motion?: VehicleMotion
  private problem = ''
  private started = Promise.resolve()
  private start = (): void => {}
  /** Differs once what is being loaded is no longer wanted. */
  private generation = 0

  constructor(
    private readonly content: Content,
    private readonly clock: RenderClock,
    private readonly seed: number,
    private readonly listener: TrafficListener,
  ) {}

  get isSimulated(): boolean {
    return this.motion instanceof SimulatedTraffic
  }

  /** Resolves once the vehicles are there, or it is known why not. */
  async show(active: boolean): Promise<TrafficResponse> {
    if (!active) this.stop()
    else if (!this.socket) this.connect()
    await this.started
    return this.response
  }

  /** For another city. */
  startOver(): void {
    if (!this.socket) return
    const { start } = this
    this.start = (): void => {}
    this.stop()
    this.connect()
    void this.started.then(start)
  }

  posesAt(nowMs: number): readonly VehiclePose[] {
    return this.motion?.posesAt(nowMs) ?? []
  }

  isMoving(nowMs: number): boolean {
    return this.motion?.isMoving(nowMs) ?? false
  }

  private get response(): TrafficResponse {
    const { socket, isSimulated: simulated, problem: error } = this
    return {
      type: 'LiveTrafficResponse',
      active: !!socket && error !== NO_STREETS,
      simulated,
      error,
    }
  }

  private connect(): void {
    this.started = new Promise((resolve) => (this.start = resolve))
    this.socket = this.content.live({ wants: 'traffic' }, { news: (news) => this.hear(news) })
  }

  private stop(): void {
    if (!this.socket) return
    this.socket.close()
    this.socket = this.motion = undefined
    this.credit = ''
    this.generation++
    this.become('')
  }

  private hear(news: LiveNews): void {
    if (news.type === 'traffic') {
      this.socket?.send(NEXT)
      this.credit = news.credit
      if (!news.vehicles) return void this.simulate()
      const reported = this.motion instanceof ReportedTraffic ? this.motion : new ReportedTraffic()
      reported.follow(news.vehicles, this.clock())
      this.motion = reported
      this.generation++
      this.become(news.problem)
    } else if ('problem' in news && !this.isSimulated) {
      if (this.motion instanceof ReportedTraffic) this.motion.follow([], this.clock())
      this.become(news.problem)
    }
  }

  private async simulate(): Promise<void> {
    if (this.isSimulated) return
    const generation = ++this.generation
    const streets = await loadJson(this.content, CITY_FILES.streets, CityStreets).catch(() => [])
    if (generation !== this.generation) return
    const network = streetNetwork(streets)
    this.motion =
      network.length > 0 ? new SimulatedTraffic(network, this.seed, this.clock()) : undefined
    this.become(this.motion ? '' : NO_STREETS)
  }

  private become(problem: string): void {
    const isNews = problem !== this.problem
    this.problem = problem
    this.start()
    this.listener.onChange()
    if (isNews) this.listener.onProblem(this.response)
  }
}
