import { createRequire } from 'node:module'
import type Sharp from 'sharp'

/** The CommonJS build, because the ES one has syntax that Node 20.9 cannot read. */
export const sharp = createRequire(import.meta.url)('sharp') as typeof Sharp

// Its cache would go on serving a file that has been replaced, and on Windows keep it locked.
sharp.cache(false)
