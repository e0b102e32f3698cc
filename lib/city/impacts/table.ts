import type { ImpactName } from '@/lib/protocol/impacts'
import { flood } from './flood/model'
import { green } from './green/model'
import { homes } from './homes'
import type { ImpactModel } from './impact-model'
import { noise } from './noise/model'
import { sun } from './sun/model'
import { walk } from './walk/model'

export const IMPACT_MODELS: Record<ImpactName, ImpactModel> = {
  homes,
  sun,
  walk,
  green,
  noise,
  flood,
}
