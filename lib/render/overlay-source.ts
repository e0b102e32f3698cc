import type { GuideState } from '@/lib/protocol/guide'
import type { HostShowState } from '@/lib/protocol/show-state'
import { guideContent, type GuideContent, type Voice } from './guide/guide-card'
import { overlayContent, type OverlayContent } from './overlay/overlay-content'

/** The latest that the page has heard of the show and its voices, for the signs. */
export class OverlaySource {
  show?: HostShowState
  caption = ''
  private heardMs = 0
  private guide?: { content?: GuideContent; voice: Voice }

  get voice(): Voice | undefined {
    return this.guide?.voice
  }

  followShow(state: HostShowState, nowMs: number): void {
    this.show = state
    this.heardMs = nowMs
  }

  followGuide(state: GuideState, voice: Voice): void {
    this.guide = { content: guideContent(state), voice }
  }

  content(
    picture: Parameters<typeof overlayContent>[0],
    media: OverlayContent['media'],
  ): OverlayContent {
    return {
      ...overlayContent(picture, this.show, this.heardMs),
      guide: this.guide?.content,
      caption: this.caption || undefined,
      media,
    }
  }
}
