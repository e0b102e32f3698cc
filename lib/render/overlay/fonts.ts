/** A font that takes longer than this is painted in when it comes. */
const PATIENCE_MS = 1500

let revision = 0
let loadingSinceMs: number | undefined

/**
 * Loads the two faces that every show uses. The browser fetches a part of another font once a text
 * that needs it is measured, but does not redraw a canvas for it: see `fontRevision`.
 */
export async function loadFonts(): Promise<void> {
  document.fonts.addEventListener('loadingdone', countArrival)
  const ours = [...document.fonts].filter(({ family }) => /Inter|Outfit/.test(family))
  await Promise.allSettled(ours.map((face) => face.load()))
}

/** Whatever was measured or painted under another revision may have used a stand-in font. */
export function fontRevision(): number {
  return revision
}

export function areFontsLoading(): boolean {
  return document.fonts.status === 'loading'
}

/** Whether new text should wait, so that it is not first seen as empty boxes. */
export function shouldAwaitFonts(nowMs: number): boolean {
  loadingSinceMs = areFontsLoading() ? (loadingSinceMs ?? nowMs) : undefined
  return loadingSinceMs !== undefined && nowMs < loadingSinceMs + PATIENCE_MS
}

function countArrival(): void {
  revision++
}
