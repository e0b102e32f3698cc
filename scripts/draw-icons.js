// Draws the phone app's icons into public/icons. Run it when the mark in app/icon.svg changes.
import { readFileSync } from 'node:fs'
import sharp from 'sharp'
import { inPackage } from './steps/run.js'

const NIGHT = '#070b14'

/** `share` is how much of the icon's width the drawing takes. Phones cut the corners themselves. */
const ICONS = [
  { name: 'icon-192', size: 192, share: 1 },
  { name: 'icon-512', size: 512, share: 1 },
  { name: 'maskable-512', size: 512, share: 0.75, square: true },
  { name: 'apple-touch-icon', size: 180, share: 0.85, square: true },
]

const mark = readFileSync(inPackage('app/icon.svg'))

for (const { name, size, share, square } of ICONS) {
  const margin = Math.round((size * (1 - share)) / 2)
  await sharp(mark, { density: 1200 })
    .resize(size - 2 * margin)
    .flatten(square ? { background: NIGHT } : false)
    .extend({ top: margin, right: margin, bottom: margin, left: margin, background: NIGHT })
    .png({ palette: true })
    .toFile(inPackage(`public/icons/${name}.png`))
}
