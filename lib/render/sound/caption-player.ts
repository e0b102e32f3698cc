import { errorMessage } from '@/lib/protocol/problem'
import type { NarrationView } from '@/lib/protocol/sound'
import { parseCaptions, timedPages, type TimedCaption } from '@/lib/protocol/timed-captions'
import type { Content } from '@/lib/render/content'
import { download, RETRY_MS } from './file-player'

/** A caption stays this long past its end unless the next comes, so the sign does not flicker. */
const LINGER_MS = 600

/** The caption at a moment, and when that next may change. Of two that overlap, the later shows. */
export function captionAt(
  captions: readonly TimedCaption[],
  ms: number,
): { text: string; untilMs: number } {
  const begun = captions.filter(({ fromMs }) => fromMs <= ms)
  const shown =
    begun.findLast(({ toMs }) => ms < toMs) ?? begun.findLast(({ toMs }) => ms < toMs + LINGER_MS)
  const ends = shown ? [shown.toMs, shown.toMs + LINGER_MS].filter((end) => end > ms) : []
  const nextMs = captions[begun.length]?.fromMs ?? Infinity
  return { text: shown?.text ?? '', untilMs: Math.min(nextMs, ...ends) }
}

interface CaptionsToPlay extends Pick<NarrationView, 'captions' | 'text' | 'lengthMs'> {
  positionMs: () => number
  onCaption: (text: string) => void
  onProblem: (cause: string) => void
}

/** Keeps to the show's time and not the sound's, so captions show whether or not that plays. */
export class CaptionPlayer {
  private pages: TimedCaption[] = []
  private shown = ''
  private turning?: ReturnType<typeof setTimeout>
  private retrying?: ReturnType<typeof setTimeout>
  private isStopped = false

  constructor(
    private readonly content: Pick<Content, 'media'>,
    private readonly narration: CaptionsToPlay,
  ) {
    if (narration.captions) void this.load(narration.captions)
    else this.pages = timedPages(narration.text, 0, narration.lengthMs)
  }

  keepTime(): void {
    const nowMs = this.narration.positionMs()
    const { text, untilMs } = captionAt(this.pages, nowMs)
    this.show(text)
    if (untilMs < Infinity) this.turning = setTimeout(() => this.keepTime(), untilMs - nowMs + 1)
  }

  stop(): void {
    this.isStopped = true
    clearTimeout(this.retrying)
    this.show('')
  }

  private show(text: string): void {
    clearTimeout(this.turning)
    if (text !== this.shown) this.narration.onCaption(text)
    this.shown = text
  }

  private async load(name: string): Promise<void> {
    const { text, lengthMs, onProblem } = this.narration
    let problem = ''
    try {
      const { url } = await this.content.media(name)
      this.pages = parseCaptions(new Uint8Array(await download(url)))
    } catch (error) {
      problem = errorMessage(error)
      this.pages = timedPages(text, 0, lengthMs)
    }
    if (this.isStopped) return
    if (problem) this.retrying = setTimeout(() => void this.load(name), RETRY_MS)
    onProblem(problem)
    this.keepTime()
  }
}
