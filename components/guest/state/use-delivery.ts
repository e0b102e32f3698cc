import { useEffect, useRef } from 'react'

/** Twelve a second, which leaves room for the heartbeat within the relay's limit of twenty. */
const GAP_MS = 80
const RESEND_MS = 1500

/** Sends `request`, paced, and again and again until it is replaced or is `null`. */
export function useDelivery(request: object | null, send: (message: object) => void): void {
  const lastSent = useRef(-Infinity)

  useEffect(() => {
    if (!request) return
    let timer: ReturnType<typeof setTimeout>
    const deliver = (): void => {
      lastSent.current = performance.now()
      send(request)
      timer = setTimeout(deliver, RESEND_MS)
    }
    const wait = lastSent.current + GAP_MS - performance.now()
    if (wait > 0) timer = setTimeout(deliver, wait)
    else deliver()
    return () => clearTimeout(timer)
  }, [request, send])
}
