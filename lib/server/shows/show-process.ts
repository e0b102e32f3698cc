// The program that `ShowWorker` starts. It is sent one job at a time.
import { constants, setPriority } from 'node:os'
import { post, receiver } from './channel'
import { doJob, type Job } from './show-jobs'

try {
  // Only now that it has loaded, or a busy machine would take many seconds to open a small show.
  setPriority(constants.priority.PRIORITY_BELOW_NORMAL)
} catch {
  // The system does not allow it, or the server runs lower still.
}

// Ctrl+C reaches this process too. It ends with the server, rather than in the middle of a save.
process.on('SIGINT', () => {})
process.on(
  'message',
  receiver<Job>((job) => {
    void doJob(job)
      .then((outcome) =>
        post((frame, done) => process.send?.(frame, undefined, undefined, done), outcome),
      )
      .catch(() => process.exit(1))
  }),
)
