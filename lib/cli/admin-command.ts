import { buffer } from 'node:stream/consumers'
import { Command } from 'commander'
import * as z from 'zod'
import { NewPassword } from '@/lib/protocol/admin'
import { decodeText } from '@/lib/protocol/decode-text'
import { describeProblem, UserError } from '@/lib/protocol/problem'
import { newPassword, setPassword } from '@/lib/server/admin/password'
import { dataFlag, parseFlags } from './flags'
import { StoreFlags, withInstallation } from './with-installation'

const AdminFlags = StoreFlags.extend({ stdin: z.boolean().default(false) })
type AdminFlags = z.infer<typeof AdminFlags>

export function adminCommand(): Command {
  const admin = new Command('admin').description('manage the /admin page, also while serving')
  admin
    .command('reset-password')
    .description('make a new password, and sign everyone out')
    .addOption(dataFlag())
    .option('--stdin', 'take the password from standard input')
    .action((given) => resetPassword(parseFlags(AdminFlags, given)))
  return admin
}

async function resetPassword({ stdin, ...flags }: AdminFlags): Promise<void> {
  const password = stdin ? await readPassword() : newPassword()
  await withInstallation(flags, async ({ settings, place }) => {
    await setPassword(settings, password)
    console.log(`Reset the admin password of ${place}, and signed everyone out.`)
  })
  if (!stdin) console.log(`\n  Password   ${password}\n`)
}

async function readPassword(): Promise<string> {
  if (process.stdin.isTTY) {
    throw new UserError('--stdin needs a pipe or a file. A terminal would show the password.')
  }
  const parsed = NewPassword.safeParse(decodeText(await buffer(process.stdin)))
  if (parsed.success) return parsed.data
  throw new UserError(`${describeProblem(parsed.error)} The password has not been changed.`)
}
