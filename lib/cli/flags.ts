import { readFileSync, statSync } from 'node:fs'
import { Option } from 'commander'
import { parse } from 'dotenv'
import * as z from 'zod'
import { decodeText } from '@/lib/protocol/decode-text'
import { UserError } from '@/lib/protocol/problem'

/** A flag that can also be given as a variable: `--public-url` as `KUPOL_PUBLIC_URL`. */
export function flag(flags: string, description: string, fallback?: string): Option {
  const option = new Option(flags, description).default(fallback)
  return option.env(`KUPOL_${option.name().toUpperCase().replaceAll('-', '_')}`)
}

export const dataFlag = (): Option => flag('--data <dir>', 'the data folder', './kupol-data')

export const DataFlags = z.object({ data: z.string() })

export const wholeNumber = (min: number, max: number): z.ZodType<number> => {
  const error = `expected a whole number from ${min} to ${max}`
  return z.coerce.number({ error }).int({ error }).min(min, { error }).max(max, { error })
}

/** Checks a command's flags. The error names the flag but not its value, which may be a token. */
export function parseFlags<Flags>(schema: z.ZodType<Flags>, given: unknown): Flags {
  const parsed = schema.safeParse(given)
  if (parsed.success) return parsed.data
  const problems = parsed.error.issues.map(({ path, message }) => {
    const name = String(path[0]).replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)
    return `--${name}: ${message}`
  })
  throw new UserError(problems.join('\n'))
}

/** Fills in what the environment does not set. A `KUPOL_` variable that is empty counts as unset. */
export function loadEnvFile(path: string, environment: NodeJS.ProcessEnv): void {
  const isFile = statSync(path, { throwIfNoEntry: false })?.isFile()
  const fromFile = isFile ? parse(decodeText(readFileSync(path))) : {}
  for (const [name, value] of Object.entries({ ...fromFile, ...environment })) {
    if (name.startsWith('KUPOL_') && !value) delete environment[name]
    else environment[name] = value
  }
}
