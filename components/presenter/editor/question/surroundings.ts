import type { Choice } from '@/components/presenter/editor/form/select-field'
import type { Layer } from '@/lib/protocol/layer'

/** What a question's form needs to know of where the question is asked. */
export interface Surroundings {
  /** Where an option can lead. */
  scenes: Choice[]
  /** What a slider can move. */
  layers: Layer[]
  /** What is cued before an option's own cues. */
  cues: unknown[]
}
