// Finding the NDI runtime that the venue installed. It is proprietary, so Kupol brings none.
import { statSync } from 'node:fs'
import { join } from 'node:path'

const FILES: Partial<Record<NodeJS.Platform, string[]>> = {
  win32: ['Processing.NDI.Lib.x64.dll'],
  darwin: ['libndi.dylib'],
}
const OTHER_FILES = ['libndi.so.6', 'libndi.so.5']
const MAC_FOLDER = '/usr/local/lib'

export const NO_RUNTIME = 'Install the NDI runtime from ndi.video, or give its path with --ndi PATH'

/** The paths to try, best first. A bare name is left to the system's own search. */
export function runtimeCandidates(given: string | undefined, installedIn?: string): string[] {
  const files = FILES[process.platform] ?? OTHER_FILES
  const within = (folder: string): string[] => files.map((file) => join(folder, file))
  if (given)
    return statSync(given, { throwIfNoEntry: false })?.isDirectory() ? within(given) : [given]
  return [
    ...(installedIn ? within(installedIn) : []),
    ...(process.platform === 'darwin' ? within(MAC_FOLDER) : []),
    ...files,
  ]
}
