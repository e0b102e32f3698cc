// The director's side of the host: the picture that it has been cued, and what it could not do.
import { DIRECTOR_USER, type DirectedRoom } from '@/lib/protocol/directed-room'
import { IglooResponse } from '@/lib/protocol/igloo'
import type { JsonObject } from '@/lib/protocol/json'
import { MAX_MARKERS, type Marker, type TwinRequest, TwinResponse } from '@/lib/protocol/twin'
import { applyRequests, INITIAL_TWIN, replayRequests, type TwinState } from '@/lib/twin/state'

/** Cues the host as a client would, and keeps a copy of the picture that results. */
export class HostTwin {
  twin: TwinState = INITIAL_TWIN
  /** Removed while the host was away. It may still show them when it is back. */
  private readonly staleMarkers = new Set<Marker['id']>()
  private hasStaleTraffic = false

  constructor(
    private readonly room: Pick<DirectedRoom, 'host'>,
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
    if (!this.room.host) return
    this.send([...this.staleMarkers].map((id) => ({ type: 'RemoveMapMarkerRequest', id })))
    if (this.hasStaleTraffic) this.send([{ type: 'LiveTrafficRequest', active: false }])
    this.staleMarkers.clear()
    this.hasStaleTraffic = false
    this.send(replayRequests(this.twin))
  }

  private become(twin: TwinState): boolean {
    if (twin === this.twin) return false
    if (!this.room.host) this.noteStale(twin)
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
      this.room.host?.send({ ...request, user: DIRECTOR_USER, role: 'client' })
    }
  }
}

const KEPT = 5
const LONGEST = 300

/** The latest things that the host or the room could not do, for the presenter. */
export class HostErrors {
  private readonly bySubject = new Map<string, string>()

  constructor(private readonly onChange: () => void) {}

  get list(): string[] {
    return [...this.bySubject.values()]
  }

  note(message: JsonObject): void {
    if (this.update(message)) this.onChange()
  }

  /** Returns whether the list changed. */
  private update(message: JsonObject): boolean {
    const inRoom = message.type === 'IglooResponse' && IglooResponse.safeParse(message).data?.error
    if (inRoom) return this.report('room', `An Igloo cue failed. ${inRoom}`)

    const response = TwinResponse.safeParse(message).data
    if (response?.type === 'ErrorResponse') {
      return this.report('request', `The dome refused a request: ${response.error}`)
    }
    if (response?.type === 'LiveTrafficResponse') {
      return this.report('traffic', response.error && `Traffic: ${response.error}`)
    }
    if (response?.type !== 'LayerResponse') return false
    const { id, error } = response
    return this.report(`layer ${id}`, error && `The dome could not show layer "${id}": ${error}`)
  }

  clear(): void {
    this.bySubject.clear()
  }

  /** No error ends the one that the subject had. */
  private report(subject: string, error: string): boolean {
    if (!error) return this.bySubject.delete(subject)
    this.bySubject.set(subject, error.slice(0, LONGEST))
    const [oldest = ''] = this.bySubject.keys()
    if (this.bySubject.size > KEPT) this.bySubject.delete(oldest)
    return true
  }
}
