// Loaded into each process of an import with --import. It notes the most memory that it had.
import { appendFileSync } from 'node:fs'

const { KUPOL_BENCH_PEAKS: peaks } = process.env
if (peaks)
  process.on('exit', () => appendFileSync(peaks, `${process.resourceUsage().maxRSS * 1024}\n`))
