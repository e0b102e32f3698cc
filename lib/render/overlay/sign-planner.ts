import type { Vector2 } from 'three'
import type { SlideWish } from '@/lib/render/media/slide-place'
import { arrange, type Arrangement, type SignRequest } from './arrangement'
import type { Card, CardSize, OverlayLayout, SignSurface } from './card'
import type { SignOutlook, OutlookState } from './city-outlook'
import type { CoverCosts } from './cover-costs'

/** A scene's cues come a moment after its signs, which then take their places at once. */
const CUES_MS = 1200
/** After that, signs that have moved stay for this long, however fast the city changes. */
const REST_MS = 4000
/** Casting the rays takes a part of a frame, so a city that keeps changing is looked at this often. */
const LOOK_MS = 600
/** A card that grows by less than this keeps its place. */
const SIZE_STEP = 10

interface CityLook {
  state: OutlookState
  screen: string
  costs: CoverCosts
  atMs: number
  /** Only proposals have changed since the look before. */
  isOfVotes: boolean
}

/** Decides when the signs are arranged anew: seldom, so that none chases the camera or a vote. */
export class SignPlanner {
  private shown: Arrangement = new Map()
  private wanted = this.shown
  private look?: CityLook
  private signs = ''
  private signsChangedMs = -Infinity
  private movedMs = -Infinity

  constructor(
    private readonly layout: OverlayLayout,
    private readonly outlook: SignOutlook,
  ) {}

  /** When a change of the city that has had to wait is due. */
  get dueMs(): number {
    const { look, outlook } = this
    const lookMs = look && !isSame(look.state, outlook.state) ? look.atMs + LOOK_MS : Infinity
    return Math.min(lookMs, this.wanted === this.shown ? Infinity : this.movedMs + REST_MS)
  }

  plan(
    cards: readonly Card[],
    slide: SlideWish | undefined,
    pixels: Vector2,
    nowMs: number,
  ): Arrangement {
    const surface = this.layout.surface(pixels)
    const requests = cards.map(requestFor)
    // The corner's place in the picture tells a dome's tilt and field of view.
    const screen = JSON.stringify([pixels, surface.toPicture(surface.area.min)])
    const signs = JSON.stringify([requests, slide, screen])
    const areSignsNew = signs !== this.signs
    if (areSignsNew) [this.signs, this.signsChangedMs] = [signs, nowMs]

    const before = this.look
    const look = (this.look = this.lookAt(surface, pixels, screen, areSignsNew, nowMs))
    if (areSignsNew || look !== before) {
      const arranged = arrange(requests, {
        surface,
        costs: look.costs,
        homes: this.layout.homes,
        reserved: slide ? [surface.underSlide(slide)] : [],
        // Guests' proposals come and go so fast that the best place would keep changing.
        standing: look.isOfVotes ? this.shown : undefined,
      })
      const isMoved = JSON.stringify([...arranged]) !== JSON.stringify([...this.shown])
      this.wanted = isMoved ? arranged : this.shown
    }

    const isCued = areSignsNew || (!look.isOfVotes && nowMs < this.signsChangedMs + CUES_MS)
    if (this.wanted !== this.shown && (isCued || nowMs >= this.movedMs + REST_MS)) {
      this.shown = this.wanted
      this.movedMs = nowMs
    }
    return this.shown
  }

  private lookAt(
    surface: SignSurface,
    pixels: Vector2,
    screen: string,
    isUrgent: boolean,
    nowMs: number,
  ): CityLook {
    const { look, outlook } = this
    const { state } = outlook
    if (look?.screen === screen) {
      if (isSame(look.state, state) || (!isUrgent && nowMs < look.atMs + LOOK_MS)) return look
    }
    const isOfVotes =
      look?.screen === screen && isSame(look.state, { ...state, proposals: look.state.proposals })
    return { state, screen, isOfVotes, costs: outlook.costsOn(surface, pixels, nowMs), atMs: nowMs }
  }
}

function isSame(a: OutlookState, b: OutlookState): boolean {
  return a.camera === b.camera && a.plan === b.plan && a.proposals === b.proposals
}

function requestFor(card: Card): SignRequest {
  const stepped = ({ width, height }: CardSize): CardSize => ({
    width: Math.ceil(width / SIZE_STEP) * SIZE_STEP,
    height: Math.ceil(height / SIZE_STEP) * SIZE_STEP,
  })
  const full = card.room ?? card
  const brief = card.shrinks?.to
  if (!brief) return { slot: card.slot, sizes: [stepped(full)] }
  const both = {
    width: Math.max(full.width, brief.width),
    height: Math.max(full.height, brief.height),
  }
  return { slot: card.slot, sizes: [both, brief].map(stepped) }
}
