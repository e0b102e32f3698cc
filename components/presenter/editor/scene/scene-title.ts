import type { DraftScene } from '@/lib/authoring/draft'
import { isBlank, localize } from '@/lib/protocol/text'

export function sceneTitle({ title }: DraftScene, languages: string[]): string {
  return isBlank(title) ? 'Untitled scene' : localize(title, languages).trim()
}
