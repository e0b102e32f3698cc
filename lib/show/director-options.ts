import type { ImpactService } from '@/lib/plan/impact-service'
import type { PluginFactory } from '@/lib/protocol/directed-room'
import type { ShowSource } from './active-show'
import type { PictureStore } from './large-pictures'
import type { MediaCatalog } from './media-catalog'
import type { Timing } from './scheduling'
import type { ShowStore } from './show-store'
import type { CityInfo } from './views/audience'

/** All that a director needs of the server, besides its room. */
export interface DirectorOptions extends Timing {
  shows: ShowSource
  store: ShowStore
  cityInfo: CityInfo
  /** Without it, there are no figures and no place is checked. */
  impacts?: ImpactService
  /** Without it, a narration is taken to be as long as its text. */
  media?: MediaCatalog
  plugins?: PluginFactory
  /** Without it, large pictures go into the store with everything else. */
  pictures?: PictureStore
  joinUrl: (code: string) => string
}
