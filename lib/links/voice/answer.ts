import { captionPages } from '@/lib/protocol/caption-pages'
import { PCM_BYTES_A_MS } from '@/lib/protocol/guide'

interface Speech {
  text: string
  lengthMs: number
  /** When the dome will have played what has come of it. */
  endsMs: number
}

/**
 * All that the guide says to one question. It arrives much faster than it is spoken, so this keeps
 * a clock of how far the dome has come.
 */
export class Answer {
  private readonly speeches = new Map<string, Speech>()
  private endsMs = -Infinity

  /** Returns when this piece is to start. */
  addAudio(item: string, bytes: Buffer, nowMs: number): number {
    const speech = this.speechOf(item)
    const lengthMs = bytes.length / PCM_BYTES_A_MS
    speech.lengthMs += lengthMs
    speech.endsMs = this.endsMs = Math.max(nowMs, this.endsMs) + lengthMs
    return this.endsMs - lengthMs
  }

  addText(item: string, text: string): void {
    this.speechOf(item).text += text
  }

  /** How long ago it fell silent, which is negative while it speaks. */
  silentFor(nowMs: number): number {
    return nowMs - this.endsMs
  }

  /** The milliseconds of each item that the dome should have played. */
  playedAt(nowMs: number): Record<string, number> {
    return Object.fromEntries(
      [...this.speeches].map(([item, speech]) => [item, played(speech, nowMs)]),
    )
  }

  /** Each item of which less was heard than there is, with how much that was. */
  cutShort(heard: Readonly<Record<string, number>>): [item: string, heardMs: number][] {
    return [...this.speeches].flatMap(([item, { lengthMs }]) => {
      const heardMs = heard[item] ?? 0
      return heardMs < lengthMs - 1 ? [[item, heardMs]] : []
    })
  }

  /** Up to the end of the page that is being spoken. */
  captionAt(nowMs: number): string {
    return [...this.speeches.values()]
      .map((speech) => {
        if (speech.endsMs - speech.lengthMs > nowMs) return ''
        const share = speech.lengthMs > 0 ? played(speech, nowMs) / speech.lengthMs : 1
        const spoken = share * speech.text.length
        return captionPages(speech.text).reduce(
          (shown, page) => (shown.length <= spoken ? shown + page : shown),
          '',
        )
      })
      .map((text) => text.trim())
      .filter(Boolean)
      .join(' ')
  }

  private speechOf(item: string): Speech {
    const speech = this.speeches.get(item) ?? { text: '', lengthMs: 0, endsMs: this.endsMs }
    this.speeches.set(item, speech)
    return speech
  }
}

function played({ lengthMs, endsMs }: Speech, nowMs: number): number {
  return Math.max(0, Math.min(lengthMs, lengthMs - (endsMs - nowMs)))
}
