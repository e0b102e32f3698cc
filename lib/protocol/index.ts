// `kupol/protocol`. Other people's programs import these names, so none may ever go or change its
// meaning. docs/protocol.md lists them. Kupol's own code imports the files themselves.
import type { input } from 'zod'
import type { GuestRequest } from './guest-request'
import type { Layer } from './layer'
import type { Change } from './plan'
import type { ShowRequest } from './show-request'
import type { TwinRequest } from './twin'

export {
  CloseCode,
  Greeting,
  Kick,
  KNOWS_MEDIA,
  KNOWS_PLANS,
  RELAY_PATH,
  Role,
  ServerEvent,
} from './relay'

export { Layer } from './layer'
export { TwinRequest, TwinResponse } from './twin'

export { MediaRequest, MediaResponse, ShownMedia } from './media-cue'

export { Change, ChangeDesign, Flood, Proposal, Scenario } from './plan'
export { ImpactName, ImpactReport, Impacts } from './impacts'
export { GuestPlan, PreviewResponse } from './plan-view'

export { AnswerResponse, AnswerValue, PlacedPiece } from './answer'
export { GuestRequest } from './guest-request'
export { GuestShowState, GuestState } from './guest-state'
export { PostResponse, UpvoteResponse } from './participation'

export { FindGuestsRequest, FindGuestsResponse, ShowRequest, ShowResponse } from './show-request'
export { HostShowState, PresenterShowState, ShowPicture, ShowReactions } from './show-state'

export { DisplayList, DisplayListRequest, DisplayReport, ListedDisplay } from './displays'
export { DomeThumbnail, DomeThumbnailRequest, KNOWS_THUMBNAILS } from './displays'
export { KeptMarkers, ThumbnailRequest, ThumbnailResponse } from './displays'

export { SoundStatus } from './sound'

export { GuideRequest, GuideResponse, GuideSound, GuideSoundReport } from './guide'
export { GuideState, PresenterGuideState } from './guide'
export { GuideCaption } from './guide-caption'
export { IglooRequest, IglooResponse } from './igloo'

export { Question } from './question'
export { QuestionView } from './question-view'
export { Show } from './show-file'
export { localize, Text } from './text'

// What a sender writes: defaults may be left out, and numbers need no unit.
export type ChangeInput = input<typeof Change>
export type GuestRequestInput = input<typeof GuestRequest>
export type LayerInput = input<typeof Layer>
export type ShowRequestInput = input<typeof ShowRequest>
export type TwinRequestInput = input<typeof TwinRequest.out>
