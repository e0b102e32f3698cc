import { NEXT } from '@/lib/protocol/live'
import { errorMessage } from '@/lib/protocol/problem'
import { LiveSocket } from '@/lib/render/live/live-socket'

const CAPTURE = {
  video: { frameRate: 30 },
  audio: false,
  // Chrome's own: the dashboard is not on offer, and the presenter can switch tabs in mid-share.
  selfBrowserSurface: 'exclude',
  surfaceSwitching: 'include',
}

/** Chrome otherwise sends a still slide only once. A capture cannot start with a `min`. */
const STEADY_RATE = { frameRate: { min: 1, ideal: CAPTURE.video.frameRate } }

export const canShare = (): boolean => 'getDisplayMedia' in (navigator.mediaDevices ?? {})

/** A tab or window on its way to the server as a named stream. */
export class ScreenShare {
  private readonly socket: LiveSocket
  private readonly encoder = new Worker(new URL('./encode.worker.ts', import.meta.url), {
    type: 'module',
  })

  private constructor(
    readonly name: string,
    token: string,
    private readonly media: MediaStream,
    private readonly video: HTMLVideoElement,
    private readonly onEnd: (problem: string) => void,
  ) {
    this.socket = new LiveSocket(
      { token, wants: 'share', stream: name },
      {
        news: (news) => {
          if (news.type === NEXT) void this.capture()
          if (news.type === 'refused') this.end(news.problem)
        },
      },
    )
    this.encoder.onmessage = ({ data }: MessageEvent<Blob>): void => this.socket.send(data)
    this.encoder.onerror = (): void => this.end('The picture could not be encoded')
    media.getVideoTracks()[0]?.addEventListener('ended', () => this.end())
  }

  /** Asks the presenter what to share. `onEnd` is told why it ended, or `''` if it was stopped. */
  static async start(
    name: string,
    token: string,
    onEnd: (problem: string) => void,
  ): Promise<ScreenShare> {
    const media = await navigator.mediaDevices.getDisplayMedia(CAPTURE)
    // A browser that refuses this shares all the same.
    await Promise.allSettled(
      media.getVideoTracks().map((track) => track.applyConstraints(STEADY_RATE)),
    )
    const video = Object.assign(document.createElement('video'), { muted: true, srcObject: media })
    await video.play()
    return new ScreenShare(name, token, media, video, onEnd)
  }

  end(problem = ''): void {
    this.socket.close()
    this.encoder.terminate()
    for (const track of this.media.getTracks()) track.stop()
    this.onEnd(problem)
  }

  private async capture(): Promise<void> {
    try {
      const picture = await createImageBitmap(this.video)
      this.encoder.postMessage(picture, [picture])
    } catch (error) {
      this.end(errorMessage(error))
    }
  }
}
