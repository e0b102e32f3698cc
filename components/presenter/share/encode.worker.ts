// A page that is out of sight encodes about one image a second. A worker is not slowed.
import { FrameLayout, MAX_FRAME_WIDTH } from '@/lib/protocol/live'

const QUALITY = 0.88

const canvas = new OffscreenCanvas(1, 1)
const pen = canvas.getContext('2d', { alpha: false })

async function encode(picture: ImageBitmap): Promise<Blob> {
  const scale = Math.min(1, MAX_FRAME_WIDTH / Math.max(picture.width, picture.height))
  canvas.width = Math.ceil(picture.width * scale)
  canvas.height = Math.ceil(picture.height * scale)
  pen?.drawImage(picture, 0, 0, canvas.width, canvas.height)
  picture.close()
  const jpeg = await canvas.convertToBlob({ type: 'image/jpeg', quality: QUALITY })
  return new Blob([Uint8Array.of(FrameLayout.opaque), jpeg])
}

// The page hears of a rejection only if it is reported.
self.onmessage = ({ data }: MessageEvent<ImageBitmap>): void => {
  encode(data).then((frame) => self.postMessage(frame), reportError)
}
