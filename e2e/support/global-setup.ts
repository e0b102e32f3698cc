import { join } from 'node:path'
import { Kupol } from './kupol'

/** Builds the town once, for every test's server to start from. */
export default async function buildTown() {
  const first = await new Kupol().start()
  await first.stop()
  process.env.KUPOL_TEST_CACHE = join(first.data, 'cache')
  return () => first.dispose()
}
