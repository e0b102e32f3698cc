import { localize } from '@/lib/protocol/text'
import { fillRounded, type CardSection } from '@/lib/render/overlay/card'
import { phrasesIn } from '@/lib/render/overlay/phrases'
import type { QuestionDisplay } from './question-display'
import { endsSection, type AxisEnds } from './scale'

/** The answers are on the city itself, so the card has only the key to their colours. */
export const place: QuestionDisplay<'place'> = {
  wording: (_, phrases) => ({ asking: phrases.tapOnMap, revealed: phrases.whereYouPointed }),

  results({ hotspot, prompt }, language) {
    if (!hotspot) return undefined
    const { few, many } = phrasesIn(language)
    const key = (width: number): CardSection => heatKeySection([few, many], width)
    return {
      lines: [`${few} – ${many}`],
      body: ({ width }) => key(width),
      compact: true,
      summary: { text: localize(prompt, [language]), footer: key },
    }
  },
}

/** These follow the heat map in lib/show/effects. */
const HEAT = ['#461ea0', '#6e28be', '#c82d96', '#fa5a46', '#ffaa32', '#fff0aa']

function heatKeySection(ends: AxisEnds, width: number): CardSection {
  const labels = endsSection(ends, width)
  return {
    height: 16 + labels.height,
    data: ends,
    draw(ctx, x, top) {
      const gradient = ctx.createLinearGradient(x, 0, x + width, 0)
      for (const [at, color] of HEAT.entries()) gradient.addColorStop(at / (HEAT.length - 1), color)
      fillRounded(ctx, [x, top + 6, width, 10], 5, gradient)
      labels.draw(ctx, x, top + 16)
    },
  }
}
