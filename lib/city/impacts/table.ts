import type { ImpactName } from '@/lib/protocol/impacts'
import { homes } from './homes'
import type { ImpactModel } from './impact-model'

export const IMPACT_MODELS: Partial<Record<ImpactName, ImpactModel>> = { homes }
