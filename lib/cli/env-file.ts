import { readFileSync, statSync } from 'node:fs'
import { parse } from 'dotenv'
import { decodeText } from '@/lib/protocol/decode-text'

/** Fills in what the environment does not set. A `KUPOL_` variable that is empty counts as unset. */
export function loadEnvFile(path: string, environment: NodeJS.ProcessEnv): void {
  const isFile = statSync(path, { throwIfNoEntry: false })?.isFile()
  const fromFile = isFile ? parse(decodeText(readFileSync(path))) : {}
  for (const [name, value] of Object.entries({ ...fromFile, ...environment })) {
    if (name.startsWith('KUPOL_') && !value) delete environment[name]
    else environment[name] = value
  }
}
