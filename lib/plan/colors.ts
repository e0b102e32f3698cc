import type { ChangeKind } from '@/lib/protocol/plan'

/** Of a change that has no colour of its own, wherever it is drawn as a mark. */
export const CHANGE_COLORS: Record<ChangeKind, string> = {
  building: '#ffc46b',
  raise: '#ffc46b',
  clear: '#ff8f7a',
  park: '#7be08a',
  trees: '#b5e06b',
  pond: '#6bd0ff',
  wall: '#f2e6cf',
  bridge: '#f2e6cf',
  stop: '#ff8fd0',
  calm: '#c3a6ff',
}
