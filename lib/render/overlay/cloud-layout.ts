export interface Size {
  width: number
  height: number
}

export interface CloudWord extends Size {
  text: string
}

/** `x` and `y` are its centre, from the middle of the cloud. */
export interface PlacedWord extends CloudWord {
  x: number
  y: number
}

const STEP = 6

/**
 * Places words, given commonest first, with no overlaps. A word stays where it was while it fits
 * there. What there is no room for is left out, but never for the sake of keeping a smaller word.
 */
export function layCloud(
  words: readonly CloudWord[],
  area: Size,
  before: readonly PlacedWord[] = [],
): PlacedWord[] {
  const placed: PlacedWord[] = []
  const fits = (word: PlacedWord): boolean =>
    isInside(word, area) && !placed.some((other) => overlap(word, other))
  const spots = new Map(before.map(({ text, x, y }) => [text, { x, y }]))

  const homeless = words.filter((word) => {
    const spot = spots.get(word.text)
    if (!spot || !fits({ ...word, ...spot })) return true
    placed.push({ ...word, ...spot })
    return false
  })
  for (const word of homeless) {
    const found = nearestFit({ ...word, x: 0, y: 0, ...spots.get(word.text) }, area, fits)
    if (found) placed.push(found)
    else if (before.length > 0 && placed.some(({ height }) => height < word.height)) {
      return layCloud(words, area)
    }
  }
  return placed
}

export function overlap(a: PlacedWord, b: PlacedWord): boolean {
  const across = Math.abs(a.x - b.x) * 2 < a.width + b.width
  return across && Math.abs(a.y - b.y) * 2 < a.height + b.height
}

export function isInside({ x, y, width, height }: PlacedWord, area: Size): boolean {
  return Math.abs(x) * 2 + width <= area.width && Math.abs(y) * 2 + height <= area.height
}

/** Searches outwards in ellipses of the area's shape. */
function nearestFit(
  word: PlacedWord,
  area: Size,
  fits: (word: PlacedWord) => boolean,
): PlacedWord | undefined {
  const stretch = area.width / area.height
  const tried = { ...word }
  for (let radius = 0; radius < area.height; radius += STEP) {
    const stops = Math.max(1, Math.round(radius / 2))
    for (let stop = 0; stop < stops; stop++) {
      // Each ring starts elsewhere, so that the cloud grows evenly.
      const angle = radius + (2 * Math.PI * stop) / stops
      tried.x = Math.round(word.x + radius * stretch * Math.cos(angle))
      tried.y = Math.round(word.y + radius * Math.sin(angle))
      if (fits(tried)) return tried
    }
  }
}
