// The program that `ShowWorker` starts. Jobs come on its input, and their outcomes go on its output.
import { constants, setPriority } from 'node:os'
import { readMessages, writeMessage } from './channel'
import { doJob, type ShowJob } from './show-jobs'

try {
  // Only now that it has loaded, or a busy machine would take many seconds to open a small show.
  setPriority(constants.priority.PRIORITY_BELOW_NORMAL)
} catch {
  // The system does not allow it, or the server runs lower still.
}

// Ctrl+C reaches this process too. It ends with the server, rather than in the middle of a save.
process.on('SIGINT', () => {})

for await (const job of readMessages<ShowJob>(process.stdin))
  await writeMessage(process.stdout, await doJob(job))
