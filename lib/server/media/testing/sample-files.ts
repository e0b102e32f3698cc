import { inspectFile } from '@/lib/server/media/inspect/inspect-file'

/** Spares a test the start of the media process. */
export const IN_THIS_PROCESS = {
  inspect: (order) =>
    inspectFile(order).then(
      (facts) => ({ facts }),
      ({ message }) => ({ failure: message }),
    ),
  stop() {},
}
