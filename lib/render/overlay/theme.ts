// A canvas cannot use a stylesheet, so these follow app/globals.css and components/ui/world-fonts.css.
const EMOJI = '"Kupol Emoji"'
const SCRIPTS = 'Arabic Hebrew Devanagari Bengali Tamil Thai Ethiopic Armenian Georgian SC JP KR'
const NOTO = SCRIPTS.split(' ').map((script) => `"Noto Sans ${script} Variable"`)
const TEXT = ['"Inter Variable"', EMOJI, ...NOTO, 'system-ui', 'sans-serif'].join(', ')

export const FONTS = { text: TEXT, display: `"Outfit Variable", ${TEXT}`, emoji: EMOJI } as const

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
  chart: '#5cc8ff',
  urgent: '#ff8a8a',
} as const

export const EYEBROW = { size: 21, weight: 600, color: COLORS.glow } as const
