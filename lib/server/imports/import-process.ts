// The program that `Importer` starts for one job.
import { UserError } from '@/lib/protocol/problem'
import { asSystemFailure } from '@/lib/protocol/system-error'
import { doJob, type ImportJob, type JobMessage } from './jobs'

function tell(message: JobMessage, then?: () => void): void {
  process.send?.(message, undefined, undefined, then)
}

process.once('disconnect', () => process.exit())
process.once('message', (job: ImportJob) => {
  const end = (): void => process.disconnect?.()
  void doJob(job, (step) => tell({ step })).then(
    (result) => tell({ result }, end),
    (error: unknown) => {
      const failure = asSystemFailure(error)
      if (failure) return tell({ advice: failure.advice, path: failure.path }, end)
      if (!(error instanceof UserError)) throw error
      tell({ refusal: error.message, needs: error.needs, choices: error.choices }, end)
    },
  )
})
