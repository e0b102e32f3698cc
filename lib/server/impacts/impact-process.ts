// The program that `ImpactWorker` starts. It holds the city whose folder is its argument.
import { constants, setPriority } from 'node:os'
import { readModel } from '@/lib/city/stored-model'
import { errorMessage, UserError } from '@/lib/protocol/problem'
import { ImpactJobs, type ImpactJob, type ImpactOutcome } from './impact-jobs'

try {
  setPriority(constants.priority.PRIORITY_BELOW_NORMAL)
} catch {
  // The system does not allow it, or the server runs lower still.
}

// Ctrl+C reaches this process too. It ends with the server, which would otherwise start another.
process.on('SIGINT', () => {})

const opened = readModel(process.argv[2] ?? '').then(
  (city) => new ImpactJobs(city),
  (error: unknown) => {
    if (error instanceof UserError) return new ImpactJobs(undefined, error.message)
    throw error
  },
)

async function outcomeOf(job: ImpactJob): Promise<ImpactOutcome> {
  const jobs = await opened
  try {
    return { result: await jobs.run(job) }
  } catch (error) {
    return error instanceof UserError ? { refusal: error.message } : { fault: errorMessage(error) }
  }
}

process.on('message', (job: ImpactJob) => {
  void outcomeOf(job).then((outcome) => process.send?.(outcome, () => {}))
})
