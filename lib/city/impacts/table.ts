import type { ImpactName } from '@/lib/protocol/impacts'
import { green } from './green/model'
import { homes } from './homes'
import type { ImpactModel } from './impact-model'
import { noise } from './noise/model'
import { walk } from './walk/model'

export const IMPACT_MODELS: Partial<Record<ImpactName, ImpactModel>> = { homes, walk, green, noise }
