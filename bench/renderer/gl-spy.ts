export interface GlCounts {
  compiles: number
  uploads: number
  draws: number
  /** Draws that write only depth, which is how the shadows are made. */
  shadowDraws: number
  /** Textures, buffers, programs and the like that have been made and not deleted. */
  liveObjects: number
}

declare global {
  interface Window {
    glCounts: GlCounts
  }
}

/** Counts a page's WebGL calls in `window.glCounts`. It can be passed to a page as its source. */
export function spyOnWebGl(): void {
  const counts = { compiles: 0, uploads: 0, draws: 0, shadowDraws: 0, liveObjects: 0 }
  const gl = WebGL2RenderingContext.prototype as unknown as Record<
    string,
    (...args: unknown[]) => unknown
  >
  let writesColor = true

  function spy(names: RegExp, note: (args: unknown[]) => unknown): void {
    for (const name of Object.getOwnPropertyNames(gl).filter((own) => names.test(own))) {
      const original = gl[name]
      gl[name] = function (this: unknown, ...args) {
        note(args)
        return original?.apply(this, args)
      }
    }
  }

  spy(/^compileShader$/, () => counts.compiles++)
  spy(/^tex(Sub)?Image2D$/, () => counts.uploads++)
  spy(/^colorMask$/, ([red]) => (writesColor = Boolean(red)))
  spy(/^draw(Arrays|Elements)/, () => (writesColor ? counts.draws++ : counts.shadowDraws++))
  spy(/^create(Texture|\w*[Bb]uffer|Program|VertexArray)$/, () => counts.liveObjects++)
  spy(
    /^delete(Texture|\w*[Bb]uffer|Program|VertexArray)$/,
    ([made]) => made && counts.liveObjects--,
  )
  window.glCounts = counts
}
