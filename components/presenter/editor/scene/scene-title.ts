import type { DraftScene } from '@/lib/authoring/draft'
import { localize } from '@/lib/protocol/text'

export function sceneTitle({ title }: DraftScene, languages: string[]): string {
  return localize(title, languages).trim() || 'Untitled scene'
}
