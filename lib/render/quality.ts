import type { ViewOptions } from './views/view-options'

export interface Quality {
  /** The city's pixels for each of the picture's, along one side. Text always gets them all. */
  resolution: number
  /** For anti-aliasing. */
  samples: number
  /** The most pixels a side for shadows and layers. */
  detail: number
}

export const QUALITIES: Record<ViewOptions['quality'], Quality> = {
  low: { resolution: 0.6, samples: 0, detail: 1024 },
  medium: { resolution: 0.8, samples: 4, detail: 2048 },
  high: { resolution: 1, samples: 4, detail: 4096 },
}
