import { MAP_ASPECT } from '@/lib/city/model/map-frame'
import { sharp } from '@/lib/city/raster/sharp'
import { IMAGE_LIMITS, unreadableImage } from '@/lib/city/read/rasters/image-file'
import type { Report } from '@/lib/city/source'

/** Decodes all of an image that is used as it is, so that a broken one fails now and not in a show. */
export async function checkImage(path: string, report: Report): Promise<void> {
  const { width, height } = await sharp(path, IMAGE_LIMITS).metadata().catch(unreadableImage(path))
  await sharp(path, IMAGE_LIMITS)
    .resize(8, 8, { fit: 'fill' })
    .raw()
    .toBuffer()
    .catch(unreadableImage(path))
  report.read.push(`${path}: ${width} × ${height} pixels, to cover the whole map`)
  if (Math.abs(width / height / MAP_ASPECT - 1) > 0.02) {
    report.warnings.push(
      `${path} is stretched to the map's 4:3. With a world file it would be placed instead.`,
    )
  }
}

export function toPng(path: string): Promise<Buffer> {
  return sharp(path, IMAGE_LIMITS).png().toBuffer().catch(unreadableImage(path))
}
