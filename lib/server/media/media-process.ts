// The program that `MediaWorker` starts. It answers each order with what it has found.
import { constants, setPriority } from 'node:os'
import { sharp } from '@/lib/city/raster/sharp'
import { errorMessage } from '@/lib/protocol/problem'
import { explainSystemError } from '@/lib/protocol/system-error'
import type { InspectionOrder } from './inspect/facts'
import { inspectFile } from './inspect/inspect-file'
import type { InspectionOutcome } from './media-worker'

// It may run in the middle of a show, which needs the other cores.
sharp.concurrency(1)
try {
  setPriority(constants.priority.PRIORITY_BELOW_NORMAL)
} catch {
  // The system does not allow it, or the server runs lower still.
}

process.on('disconnect', () => process.exit())
process.on('message', (order: InspectionOrder) => {
  void inspectFile(order)
    .then((facts) => ({ facts }))
    .catch((error: unknown) => ({ failure: explainSystemError(error) ?? errorMessage(error) }))
    .then((outcome: InspectionOutcome) => process.send?.(outcome))
})
