// A frame of each film, taken by the browser. One film is open at a time, since each takes a decoder and a connection.

const STILL_WIDTH = 360
/** Films tend to start from black. */
const STILL_AT = 0.2
const PATIENCE_MS = 15_000

const stills = new Map<string, Promise<HTMLCanvasElement | undefined>>()
let queue: Promise<unknown> = Promise.resolve()

/** The `ref` of a canvas whose `data-film` is a film's address. It is drawn once it is in sight. */
export function drawStill(canvas: HTMLCanvasElement): () => void {
  const observer = new IntersectionObserver((entries) => {
    if (!entries.some(({ isIntersecting }) => isIntersecting)) return
    observer.disconnect()
    void stillOf(canvas.dataset.film ?? '').then(
      (still) => still && copy(still, canvas, still.width, still.height),
    )
  })
  observer.observe(canvas)
  return () => observer.disconnect()
}

function stillOf(url: string): Promise<HTMLCanvasElement | undefined> {
  const still = stills.get(url) ?? queue.then(() => takeStill(url))
  if (!stills.has(url)) queue = still
  stills.set(url, still)
  return still
}

async function takeStill(src: string): Promise<HTMLCanvasElement | undefined> {
  const video = Object.assign(document.createElement('video'), {
    src,
    muted: true,
    preload: 'metadata',
  })
  const hasFrame = await new Promise<boolean>((resolve) => {
    video.onloadedmetadata = () =>
      (video.currentTime = Number.isFinite(video.duration) ? STILL_AT * video.duration : 1)
    video.onseeked = () => resolve(video.videoWidth > 0)
    video.onerror = () => resolve(false)
    setTimeout(() => resolve(false), PATIENCE_MS)
  })
  const height = (STILL_WIDTH * video.videoHeight) / video.videoWidth
  const still = hasFrame
    ? copy(video, document.createElement('canvas'), STILL_WIDTH, height)
    : undefined
  video.removeAttribute('src')
  video.load()
  return still
}

function copy(
  source: CanvasImageSource,
  canvas: HTMLCanvasElement,
  width: number,
  height: number,
): HTMLCanvasElement {
  Object.assign(canvas, { width, height }).getContext('2d')?.drawImage(source, 0, 0, width, height)
  return canvas
}
