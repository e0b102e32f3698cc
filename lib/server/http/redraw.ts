import { readFile } from 'node:fs/promises'
import { basename } from 'node:path'
import type { Sharp } from 'sharp'
import { sharp } from '@/lib/city/raster/sharp'
import { SystemFailure, unlessMissing } from '@/lib/protocol/system-error'
import { HttpError } from './exchange'

/** Makes another picture of a stored one. The file is read here, since sharp hides why it cannot. */
export async function redraw(
  path: string,
  edit: (image: Sharp, size: { width: number; height: number }) => Sharp,
): Promise<Buffer> {
  const name = basename(path)
  const bytes = await readFile(path).catch(unlessMissing)
  if (!bytes) throw new HttpError(404, `There is no picture ${name}`)
  try {
    return await edit(sharp(bytes), await sharp(bytes).metadata()).toBuffer()
  } catch (cause) {
    throw new SystemFailure(`${name} is damaged. Add its city or dataset again.`, path, { cause })
  }
}
