import { Vector2 } from 'three'
import type { Card, CardPlacement, OverlayLayout, Slot } from './card'

/** Cards are sized for a screen of this many units. */
const SCREEN = new Vector2(1600, 900)
const MARGIN = 36
/** What need not be read from the back row is smaller on a screen than in a dome. */
const SCALE: Record<Slot, number> = {
  headline: 1,
  names: 0.85,
  figures: 0.9,
  join: 0.9,
  legend: 0.9,
  credit: 0.72,
  guide: 0.9,
}

/** Keeps to the corners, and leaves the middle to the city. */
export const SCREEN_LAYOUT: OverlayLayout = {
  question: { width: 520, rows: 12 },
  names: { width: 800, rows: 4, centred: false },
  figures: { columns: 1, columnWidth: 400 },

  place(cards, pixels) {
    const unit = Math.min(pixels.x / SCREEN.x, pixels.y / SCREEN.y)
    const margin = MARGIN * unit
    const heightOf = (slot: Slot): number => cards.find((card) => card.slot === slot)?.height ?? 0
    const aboveFigures = (heightOf('headline') + heightOf('names') + 16) * unit

    function placeCard(card: Card): CardPlacement {
      const room = pixels.y - 3 * margin - (card.slot === 'figures' ? aboveFigures : 0)
      const pixelsPerUnit = Math.min(unit * SCALE[card.slot], Math.max(room, margin) / card.height)
      const size = new Vector2(card.width, card.height).multiplyScalar(pixelsPerUnit).ceil()
      const corners: Record<Slot, [x: number, y: number]> = {
        headline: [margin, margin],
        names: [margin, margin + (heightOf('headline') + 16) * unit],
        figures: [margin, margin + aboveFigures],
        join: [pixels.x - margin - size.x, margin],
        legend: [pixels.x - margin - size.x, pixels.y - margin - size.y],
        guide: [(pixels.x - size.x) / 2, pixels.y - margin * 2.2 - size.y],
        credit: [margin, pixels.y - margin * 0.6 - size.y],
      }
      // On whole pixels, so that text stays sharp.
      const { x, y } = new Vector2(...corners[card.slot]).round()
      return {
        card,
        pixelsPerUnit,
        toPicture: (across, down) =>
          new Vector2(
            ((x + across * size.x) / pixels.x) * 2 - 1,
            1 - ((y + down * size.y) / pixels.y) * 2,
          ),
      }
    }

    return cards.map(placeCard)
  },
}
