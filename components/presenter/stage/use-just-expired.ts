import { useLayoutEffect, useRef } from 'react'
import type { LiveShow } from '@/components/presenter/use-presenter'

const REACTION_MS = 1000

/**
 * Tells whether a countdown is within a moment of its end. A press that comes then was meant to close
 * the question, and must not move on before anybody has seen the result.
 */
export function useJustExpired({ question, receivedAt }: LiveShow): () => boolean {
  const expiresAt = useRef(Infinity)

  useLayoutEffect(() => {
    if (question?.open) expiresAt.current = receivedAt + (question.timer?.leftMs ?? Infinity)
    // It was closed by hand, with time to spare.
    else if (expiresAt.current > receivedAt + REACTION_MS) expiresAt.current = Infinity
  }, [question, receivedAt])

  return () => Math.abs(performance.now() - expiresAt.current) < REACTION_MS
}
