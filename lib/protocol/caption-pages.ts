/** In Latin letters. It is about three lines on the dome. */
export const PAGE_WIDTH = 110
const WIDE = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}]/gu

const sentences = new Intl.Segmenter(undefined, { granularity: 'sentence' })
const words = new Intl.Segmenter(undefined, { granularity: 'word' })

export const widthOf = (text: string): number =>
  text.trimEnd().length + (text.match(WIDE)?.length ?? 0)

/** Cuts speech into captions that can be read at a glance. Joined, they are the text again. */
export function captionPages(text: string): string[] {
  return [...sentences.segment(text)].flatMap(({ segment: sentence }) => {
    const pages = ['']
    for (const { segment, isWordLike } of words.segment(sentence)) {
      const page = pages.pop() ?? ''
      const isFull = isWordLike && page !== '' && widthOf(page + segment) > PAGE_WIDTH
      pages.push(...(isFull ? [page, segment] : [page + segment]))
    }
    return pages
  })
}

export function lastPage(text: string): string {
  return captionPages(text.trimEnd()).at(-1)?.trim() ?? ''
}
