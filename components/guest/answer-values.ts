import type { AnswerValue, MapPoint } from '@/lib/protocol/answer'

export function idsIn(value: AnswerValue | null | undefined): string[] {
  if (typeof value === 'string') return [value]
  return Array.isArray(value) ? value : []
}

export function pointIn(value: AnswerValue | null | undefined): MapPoint | null {
  return typeof value === 'object' && !Array.isArray(value) ? value : null
}
