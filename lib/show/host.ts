// The director's side of the host and the displays: the picture that they have been cued.
import type { ImpactService } from '@/lib/plan/impact-service'
import type { Site } from '@/lib/plan/site'
import { DIRECTOR_USER, type DirectedRoom, type Participant } from '@/lib/protocol/directed-room'
import type { KeptMarkers } from '@/lib/protocol/displays'
import type { JsonObject } from '@/lib/protocol/json'
import type { MediaResponse } from '@/lib/protocol/media-cue'
import { KNOWS_MEDIA, KNOWS_PLANS } from '@/lib/protocol/relay'
import { MAX_MARKERS, type Marker, type TwinRequest } from '@/lib/protocol/twin'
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
const NO_TRAFFIC: TwinRequest = { type: 'LiveTrafficRequest', active: false }

interface HostTwinParts {
  room: Pick<DirectedRoom, 'host' | 'displays' | 'service'>
  impacts: ImpactService | undefined
  site: () => Site
  timing: Timing
  onChange: () => void
  onPlanEdited: () => void
}

const asClient = (request: TwinRequest, user = DIRECTOR_USER): object => ({
  ...request,
  user,
  role: 'client',
})

/**
 * Cues the host and the displays as a client would, and keeps a copy of the picture that results.
 * Displays are newer than plans and media, so nothing is translated for them.
 */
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

  passToDisplays(request: TwinRequest, user?: string): void {
    this.room.displays.send(asClient(request, user))
  }

  /** Changes to a wholly different picture, which each page gets when it is next replayed to. */
  load(twin: TwinState): void {
    for (const id of this.markersMissingIn(twin)) {
      this.passToDisplays({ type: 'RemoveMapMarkerRequest', id })
    }
    this.noteStale(twin)
    this.become(twin.media ? { ...twin, media: this.media.loaded(twin.media) } : twin)
  }

  replay(): void {
    this.replayToHost()
    for (const request of this.displaysReplay) this.passToDisplays(request)
  }

  /** To one that has just come. The others must not be disturbed in a flight or a film. */
  replayTo(screen: Participant): void {
    if (!screen.isDisplay) return this.replayToHost()
    for (const request of this.displaysReplay) screen.send(asClient(request))
    const ids = this.twin.markers.map(({ id }) => id)
    screen.send({ type: 'KeptMarkers', ids } satisfies KeptMarkers)
  }

  private replayToHost(): void {
    if (!this.room.host) return
    this.sendToHost([...this.staleMarkers].map((id) => ({ type: 'RemoveMapMarkerRequest', id })))
    if (this.hasStaleTraffic) this.sendToHost([NO_TRAFFIC])
    this.staleMarkers.clear()
    this.hasStaleTraffic = false
    if (!this.knowsPlans) this.standIns.hostReturned()
    this.sendToHost(this.wholePicture)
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

  private get wholePicture(): TwinRequest[] {
    const { media, ...city } = this.twin
    return [
      ...this.media.replay(media),
      ...replayRequests(city).filter((request) => !isPlanning(request)),
      // Also when they are empty, since a dome that was only cut off still has the last.
      ...planRequests(this.twin),
    ]
  }

  /** What a display has missed is not known, since it has no seat to come back to. */
  private get displaysReplay(): TwinRequest[] {
    return this.twin.traffic ? this.wholePicture : [NO_TRAFFIC, ...this.wholePicture]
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

  private noteStale(twin: TwinState): void {
    this.hasStaleTraffic = !twin.traffic && (this.hasStaleTraffic || this.twin.traffic)
    for (const id of this.markersMissingIn(twin)) {
      if (this.staleMarkers.size < MAX_MARKERS) this.staleMarkers.add(id)
    }
  }

  private markersMissingIn({ markers }: TwinState): Marker['id'][] {
    if (markers === this.twin.markers) return []
    const kept = new Set(markers.map(({ id }) => id))
    return this.twin.markers.map(({ id }) => id).filter((id) => !kept.has(id))
  }

  private send(requests: readonly TwinRequest[]): void {
    this.sendToHost(requests)
    for (const request of requests) this.passToDisplays(request)
  }

  private sendToHost(requests: readonly TwinRequest[]): void {
    if (!this.room.host) return
    for (const request of requests) {
      if (request.type === 'MediaRequest' && !this.knowsMedia) continue
      const fit = this.knowsPlans ? request : this.standIns.translated(request)
      if (fit) this.deliver(fit)
    }
  }

  private deliver(request: TwinRequest, user?: string): void {
    this.room.host?.send(asClient(request, user))
  }
}
