// The director's side of the host: the picture that it has been cued, and what it could not do.
import type { ImpactService } from '@/lib/plan/impact-service'
import type { Site } from '@/lib/plan/site'
import { DIRECTOR_USER, type DirectedRoom, type Participant } from '@/lib/protocol/directed-room'
import { IglooResponse } from '@/lib/protocol/igloo'
import type { JsonObject } from '@/lib/protocol/json'
import type { MediaResponse } from '@/lib/protocol/media-cue'
import { KNOWS_MEDIA, KNOWS_PLANS } from '@/lib/protocol/relay'
import { MAX_MARKERS, TwinResponse, type Marker, type TwinRequest } from '@/lib/protocol/twin'
import type { EntryOutcome } from '@/lib/twin/layer-stack'
import {
  applyRequest,
  applyRequests,
  INITIAL_TWIN,
  planRequests,
  replayRequests,
  type TwinState,
} from '@/lib/twin/state'
import { HostMedia } from './host-media'
import { isPlanning } from './plan/differences'
import { StandIns } from './plan/stand-ins'
import type { Timing } from './scheduling'

const NO_MEDIA = 'This host cannot show pictures or films'

interface HostTwinParts {
  room: Pick<DirectedRoom, 'host' | 'service'>
  impacts: ImpactService | undefined
  site: () => Site
  timing: Timing
  onChange: () => void
  onPlanEdited: () => void
}

/** Cues the host as a client would, and keeps a copy of the picture that results. */
export class HostTwin {
  twin: TwinState = INITIAL_TWIN
  /** Removed while the host was away. It may still show them when it is back. */
  private readonly staleMarkers = new Set<Marker['id']>()
  private hasStaleTraffic = false
  private readonly room: HostTwinParts['room']
  private readonly onChange: () => void
  private readonly onPlanEdited: () => void
  private readonly standIns: StandIns
  private readonly media: HostMedia

  constructor({ room, onChange, onPlanEdited, ...parts }: HostTwinParts) {
    this.room = room
    this.onChange = onChange
    this.onPlanEdited = onPlanEdited
    this.media = new HostMedia(parts.timing)
    this.standIns = new StandIns({
      ...parts,
      lane: room.service.id,
      picture: () => (room.host && !this.knowsPlans ? this.twin : undefined),
      send: (request) => this.deliver(request),
    })
  }

  /** `false` while there is no host. */
  get knowsPlans(): boolean {
    return this.room.host?.knows?.includes(KNOWS_PLANS) ?? false
  }

  get knowsMedia(): boolean {
    return this.room.host?.knows?.includes(KNOWS_MEDIA) ?? false
  }

  /** The picture with its film's place as it is now, for those who have another clock. */
  get twinNow(): TwinState {
    const { twin } = this
    return twin.media ? { ...twin, media: this.media.now(twin.media) } : twin
  }

  /** Until the film on show has played through, if it will. Below 0 once it has. */
  get filmLeftMs(): number | undefined {
    const { media } = this.twin
    return media && this.knowsMedia ? this.media.filmLeftMs(media) : undefined
  }

  /** Returns whether a host's message may have changed `filmLeftMs`. */
  noteReply(message: JsonObject): boolean {
    return this.media.note(message, this.twin.media)
  }

  cue(requests: readonly TwinRequest[]): void {
    const timed = requests.map((request) => this.media.stamped(request))
    this.send(requests)
    this.edit(applyRequests(this.twin, timed))
  }

  /** Has the host hold these media files ready. */
  preload(names: readonly string[]): void {
    this.send(this.media.preload(names))
  }

  /** Keeps up with a request on its way to the host. */
  follow(request: TwinRequest): { isChange: boolean; outcomes: EntryOutcome[] } {
    const { state, outcomes } = applyRequest(this.twin, this.media.stamped(request))
    return { isChange: this.edit(state), outcomes }
  }

  /** Sends on a client's request if the host needs it in another form. Returns whether it did. */
  sendTranslated(request: TwinRequest, client: Participant): boolean {
    if (request.type === 'MediaRequest' && this.room.host && !this.knowsMedia) {
      const { name = '' } = request
      client.send({ type: 'MediaResponse', name, error: NO_MEDIA } satisfies MediaResponse)
      return true
    }
    if (this.knowsPlans || !this.room.host) return false
    const translated = this.standIns.translated(request)
    if (!translated || translated === request) return false
    this.deliver(translated, client.user)
    return true
  }

  /** Changes to a wholly different picture, which the host gets on the next `replay`. */
  load(twin: TwinState): void {
    this.noteStale(twin)
    this.become(twin.media ? { ...twin, media: this.media.loaded(twin.media) } : twin)
  }

  replay(): void {
    if (!this.room.host) return
    this.send([...this.staleMarkers].map((id) => ({ type: 'RemoveMapMarkerRequest', id })))
    if (this.hasStaleTraffic) this.send([{ type: 'LiveTrafficRequest', active: false }])
    this.staleMarkers.clear()
    this.hasStaleTraffic = false
    if (!this.knowsPlans) this.standIns.hostReturned()
    const { media, ...city } = this.twin
    this.send(this.media.replay(media))
    this.send(replayRequests(city).filter((request) => !isPlanning(request)))
    // Also when they are empty, since a dome that was only cut off still has the last.
    this.send(planRequests(this.twin))
  }

  cityChanged(): void {
    this.standIns.cityChanged()
  }

  /** A file that failed may have been mended. */
  mediaChanged(): void {
    this.send(this.media.retry(this.twin.media))
  }

  dispose(): void {
    this.standIns.dispose()
  }

  private edit(twin: TwinState): boolean {
    if (twin.plan !== this.twin.plan) this.onPlanEdited()
    return this.become(twin)
  }

  private become(twin: TwinState): boolean {
    if (twin === this.twin) return false
    if (!this.room.host) this.noteStale(twin)
    this.twin = twin
    this.standIns.changed()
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
    if (!this.room.host) return
    for (const request of requests) {
      if (request.type === 'MediaRequest' && !this.knowsMedia) continue
      const fit = this.knowsPlans ? request : this.standIns.translated(request)
      if (fit) this.deliver(fit)
    }
  }

  private deliver(request: TwinRequest, user = DIRECTOR_USER): void {
    this.room.host?.send({ ...request, user, role: 'client' })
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
    if (response?.type === 'MediaResponse') return this.reportMedia(response)
    if (response?.type === 'PlanResponse') {
      const { id, error } = response
      return this.report(`change ${id}`, error && `The plan could not take "${id}": ${error}`)
    }
    if (response?.type !== 'LayerResponse') return false
    const { id, error } = response
    return this.report(`layer ${id}`, error && `The dome could not show layer "${id}": ${error}`)
  }

  clear(): void {
    this.bySubject.clear()
  }

  /** By name, since a slow file's reply can come after the next one's. Clearing ends them all. */
  private reportMedia({ name, error }: MediaResponse): boolean {
    if (name)
      return this.report(`media ${name}`, error && `The dome could not show "${name}": ${error}`)
    const failed = [...this.bySubject.keys()].filter((subject) => subject.startsWith('media '))
    for (const subject of failed) this.bySubject.delete(subject)
    return failed.length > 0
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
