import { useEffect, useState } from 'react'

const FRAMES = 90
const USUAL_FPS = 60
/** No display is slower, so a lower count only says that the page was busy. */
const SLOWEST_FPS = 23

/** The display's frames a second, from the shortest steady gaps between the page's first frames. */
export function useDisplayRate(): number {
  const [fps, setFps] = useState(USUAL_FPS)

  useEffect(() => {
    const times: number[] = []
    let request = requestAnimationFrame(function note(nowMs) {
      if (times.push(nowMs) < FRAMES) return void (request = requestAnimationFrame(note))
      const gaps = times.slice(1).map((time, at) => time - (times[at] ?? 0))
      const measured = Math.round(1000 / (gaps.sort((a, b) => a - b)[FRAMES / 10] ?? NaN))
      if (measured >= SLOWEST_FPS && measured < Infinity) setFps(measured)
    })
    return () => cancelAnimationFrame(request)
  }, [])

  return fps
}
