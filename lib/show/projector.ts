import { DIRECTOR_USER, type DirectedRoom } from '@/lib/protocol/directed-room'
import { MAX_MARKERS, type Marker, type TwinRequest } from '@/lib/protocol/twin'
import { applyRequests, INITIAL_TWIN, replayRequests, type TwinState } from '@/lib/twin/state'

/** Cues the host as a client would, and keeps a copy of the picture that results. */
export class Projector {
  twin: TwinState = INITIAL_TWIN
  /** Removed while the host was away. It may still show them when it is back. */
  private readonly staleMarkers = new Set<Marker['id']>()
  private hasStaleTraffic = false

  constructor(
    private readonly stage: Pick<DirectedRoom, 'host'>,
    private readonly onChange: () => void,
  ) {}

  cue(requests: readonly TwinRequest[]): void {
    this.send(requests)
    this.follow(requests)
  }

  /** Keeps up with requests on their way to the host. Returns whether the picture changed. */
  follow(requests: readonly TwinRequest[]): boolean {
    return this.become(applyRequests(this.twin, requests))
  }

  /** Changes to a wholly different picture, which the host gets on the next `replay`. */
  load(twin: TwinState): void {
    this.noteStale(twin)
    this.become(twin)
  }

  replay(): void {
    if (!this.stage.host) return
    this.send([...this.staleMarkers].map((id) => ({ type: 'RemoveMapMarkerRequest', id })))
    if (this.hasStaleTraffic) this.send([{ type: 'LiveTrafficRequest', active: false }])
    this.staleMarkers.clear()
    this.hasStaleTraffic = false
    this.send(replayRequests(this.twin))
  }

  private become(twin: TwinState): boolean {
    if (twin === this.twin) return false
    if (!this.stage.host) this.noteStale(twin)
    this.twin = twin
    this.onChange()
    return true
  }

  private noteStale({ markers, traffic }: TwinState): void {
    this.hasStaleTraffic = !traffic && (this.hasStaleTraffic || this.twin.traffic)
    if (markers === this.twin.markers) return
    const kept = new Set(markers.map(({ id }) => id))
    for (const { id } of this.twin.markers) {
      if (!kept.has(id) && this.staleMarkers.size < MAX_MARKERS) this.staleMarkers.add(id)
    }
  }

  private send(requests: readonly TwinRequest[]): void {
    for (const request of requests) {
      this.stage.host?.send({ ...request, user: DIRECTOR_USER, role: 'client' })
    }
  }
}
