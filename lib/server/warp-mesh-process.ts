// Parses one warp mesh, which is too slow for the server's thread, and prints it as JSON.
import { readFileSync } from 'node:fs'
import { decodeText } from '@/lib/protocol/decode-text'
import { UserError } from '@/lib/protocol/problem'
import { parseWarpMesh } from '@/lib/protocol/warp-mesh'
import { REFUSED } from './warp-meshes'

const [path = '', name = ''] = process.argv.slice(2)
try {
  process.stdout.write(JSON.stringify(parseWarpMesh(decodeText(readFileSync(path)), name)))
} catch (error) {
  if (!(error instanceof UserError)) throw error
  process.stdout.write(error.message)
  process.exitCode = REFUSED
}
