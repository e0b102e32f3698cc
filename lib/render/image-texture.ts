import { Texture } from 'three'

export type ImageTexture = Texture<ImageBitmap>

export const ANISOTROPY = 4
const MAX_SIDE = 16_384

/** Decodes off the main thread. The texture is premultiplied, and `v` = 0 is the image's top. */
export async function decodeTexture(file: Blob, name: string): Promise<ImageTexture> {
  const bitmap = await createImageBitmap(file, { premultiplyAlpha: 'premultiply' }).catch(() => {
    throw new Error(`${name} is not a readable PNG, JPEG or WebP image`)
  })
  const { width, height } = bitmap
  if (Math.max(width, height) > MAX_SIDE) {
    bitmap.close()
    throw new Error(`${name} is ${width}×${height} pixels, and the limit is ${MAX_SIDE} a side`)
  }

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
