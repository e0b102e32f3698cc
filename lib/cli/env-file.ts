import { readFileSync, statSync } from 'node:fs'
import { parse } from 'dotenv'

/** Fills in what the environment does not set. A `KUPOL_` variable that is empty counts as unset. */
export function loadEnvFile(path: string, environment: NodeJS.ProcessEnv): void {
  const isFile = statSync(path, { throwIfNoEntry: false })?.isFile()
  const fromFile = isFile ? parse(decode(readFileSync(path))) : {}
  for (const [name, value] of Object.entries({ ...fromFile, ...environment })) {
    if (name.startsWith('KUPOL_') && !value) delete environment[name]
    else environment[name] = value
  }
}

/** PowerShell's `>` writes UTF-16, and Notepad may add a byte-order mark. */
function decode(bytes: Buffer): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return new TextDecoder('utf-16le').decode(bytes)
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return new TextDecoder('utf-16be').decode(bytes)
  return new TextDecoder().decode(bytes)
}
