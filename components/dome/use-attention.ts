import { useEffect, useState } from 'react'

const LINGER_MS = 4000

/** Whether somebody has just moved the mouse, touched the screen or pressed a key. */
export function useAttention(): boolean {
  const [attended, setAttended] = useState(false)

  useEffect(() => {
    const watching = new AbortController()
    let timer: ReturnType<typeof setTimeout> | undefined
    function wake(): void {
      setAttended(true)
      clearTimeout(timer)
      timer = setTimeout(() => setAttended(false), LINGER_MS)
    }
    for (const type of ['pointermove', 'pointerdown', 'keydown']) {
      window.addEventListener(type, wake, watching)
    }
    return () => {
      watching.abort()
      clearTimeout(timer)
    }
  }, [])

  return attended
}
