// Indexes a large city's site, which would keep the server's thread for half a second.
import { Site } from '@/lib/plan/site'
import type { SiteArrays } from '@/lib/plan/site-file'

process.once('message', (arrays: SiteArrays) => process.send?.(new Site(arrays).indexes))
