import { isDeepStrictEqual } from 'node:util'
import type { MapPoint } from '@/lib/protocol/answer'
import type { Layer } from '@/lib/protocol/layer'
import { STEERED_MARKER } from '@/lib/protocol/participation'
import type { Marker, TwinRequest } from '@/lib/protocol/twin'
import type { BallotBox } from '@/lib/show/kinds/ballot-box'
import { ChoiceBox } from '@/lib/show/kinds/choice'
import { PlaceBox } from '@/lib/show/kinds/place'
import { ScaleBox } from '@/lib/show/kinds/scale'
import type { Performance } from '@/lib/show/performance'
import type { Projector } from '@/lib/show/projector'
import { Throttle } from '@/lib/show/throttle'
import type { Timing } from '@/lib/show/timing'
import { driveCues } from './drive'
import { fadingLayers } from './fade'
import { heatLayers } from './heat-map'
import { pinMarker, steeredMarker } from './markers'
import { overlayRequests } from './overlay'

const GAP_MS = { votes: 200, pins: 500, heat: 1000, steering: 50 }

/** Lets the audience change the city as they answer, at a rate that their number cannot raise. */
export class LiveEffects {
  private fading: Layer[] = []
  private heat: Layer[] = []
  private pins: Marker[] = []
  private steered: Marker[] = []
  private driven: TwinRequest[] = []
  private finger: MapPoint | undefined
  private readonly throttles: Record<keyof typeof GAP_MS, Throttle>

  constructor(
    private readonly projector: Projector,
    private readonly performance: () => Performance | undefined,
    timing: Timing,
  ) {
    const throttled = (update: () => void): Throttle =>
      new Throttle(() => {
        update()
        this.project()
      }, timing)
    this.throttles = {
      votes: throttled(() => this.followVotes()),
      pins: throttled(() => this.placePins()),
      heat: throttled(() => this.drawHeat()),
      steering: throttled(() => this.followFinger()),
    }
  }

  /** After anything that may have changed the question on show, or who steers. */
  refresh(): void {
    this.followVotes()
    this.placePins()
    this.drawHeat()
    this.followFinger()
    this.project()
  }

  answersChanged(): void {
    if (this.box instanceof PlaceBox) {
      this.throttles.pins.request(GAP_MS.pins)
      this.throttles.heat.request(GAP_MS.heat)
    } else {
      this.throttles.votes.request(GAP_MS.votes)
    }
  }

  /** A client's request may have swept the overlay away. */
  pictureDisturbed(): void {
    this.throttles.votes.request(GAP_MS.votes)
  }

  /** A scene's cues may have undone what the median did, so it must be sent again. */
  sceneCued(): void {
    this.driven = []
  }

  steer(finger: MapPoint): void {
    this.finger = finger
    this.throttles.steering.request(GAP_MS.steering)
  }

  dispose(): void {
    for (const throttle of Object.values(this.throttles)) throttle.cancel()
  }

  /** The answers on show, unless they are hidden. */
  private get box(): BallotBox | undefined {
    const performance = this.performance()
    const round = performance?.round
    if (!round || (round.question.hidden && !round.revealed)) return undefined
    return performance.polls.boxOf(round)
  }

  private followVotes(): void {
    const box = this.performance()?.round?.open ? this.box : undefined
    const fades = box instanceof ChoiceBox && box.question.fade
    this.fading = fades ? fadingLayers(box, this.projector.twin) : []

    const driven = box instanceof ScaleBox ? driveCues(box) : []
    if (!isDeepStrictEqual(driven, this.driven)) this.projector.cue(driven)
    this.driven = driven
  }

  private placePins(): void {
    const { box } = this
    this.pins = box instanceof PlaceBox ? box.pins.map(pinMarker) : []
  }

  private drawHeat(): void {
    const { box } = this
    this.heat = box instanceof PlaceBox ? heatLayers(box.density) : []
  }

  /** The marker starts where the camera looks. */
  private followFinger(): void {
    const { markers, camera } = this.projector.twin
    const point = this.finger ?? markers.find(({ id }) => id === STEERED_MARKER) ?? camera
    this.steered = this.performance()?.progress.steering ? [steeredMarker(point)] : []
    this.finger = undefined
  }

  private project(): void {
    const layers = [...this.fading, ...this.heat]
    const markers = [...this.pins, ...this.steered]
    this.projector.cue(overlayRequests(this.projector.twin, { layers, markers }))
  }
}
