// A canvas cannot use the stylesheet, so these follow app/globals.css.
export const FONTS = {
  text: '"Inter Variable", system-ui, sans-serif',
  display: '"Outfit Variable", "Inter Variable", system-ui, sans-serif',
} as const

export const COLORS = {
  night: '#070b14',
  panel: '#070b14e0',
  hairline: '#ffffff24',
  track: '#ffffff17',
  /** No whiter than a QR code needs, because white lights up a whole dome. */
  paper: '#d5dbe8',
  ink: '#eef2fa',
  muted: '#aebad2',
  glow: '#ffc46b',
} as const

/** Loads every script of both faces, because a canvas does not redraw when one arrives late. */
export async function loadFonts(): Promise<void> {
  const ours = [...document.fonts].filter(({ family }) => FONTS.display.includes(family))
  await Promise.allSettled(ours.map((face) => face.load()))
}
