// Halves a picture, which smooths what the graphics card's coarse scaling left, and encodes it.
const QUALITY = 0.7

const canvas = new OffscreenCanvas(1, 1)
// In software, so that it never queues behind the dome's frames.
const pen = canvas.getContext('2d', { alpha: false, willReadFrequently: true })

async function encode(pixels: ImageData, side: number): Promise<string> {
  const scale = Math.min(1, side / Math.max(pixels.width, pixels.height))
  canvas.width = Math.ceil(pixels.width * scale)
  canvas.height = Math.ceil(pixels.height * scale)
  // A canvas that is shown as opaque can hold any alpha.
  for (let at = 3; at < pixels.data.length; at += 4) pixels.data[at] = 255
  const picture = await createImageBitmap(pixels)
  pen?.drawImage(picture, 0, 0, canvas.width, canvas.height)
  picture.close()
  const jpeg = await canvas.convertToBlob({ type: 'image/jpeg', quality: QUALITY })
  const bytes = new Uint8Array(await jpeg.arrayBuffer())
  return btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''))
}

self.onmessage = ({ data }: MessageEvent<[pixels: ImageData, side: number]>): void => {
  void encode(...data)
    .catch(() => null)
    .then((jpeg) => self.postMessage(jpeg))
}

export {}
