import { Texture } from 'three'

export type ImageTexture = Texture<ImageBitmap>

export const ANISOTROPY = 4

/** For a premultiplied bitmap. `v` = 0 is the image's top. */
export function imageTexture(bitmap: ImageBitmap): ImageTexture {
  const texture = new Texture(bitmap)
  // These two apply only when three.js redraws an image that is too large for the GPU.
  texture.flipY = false
  texture.premultiplyAlpha = true
  texture.needsUpdate = true
  return texture
}

export function disposeTexture(texture: ImageTexture): void {
  texture.dispose()
  texture.image.close()
}
