import type { StreamName } from '@/lib/protocol/live'

export const folded = (name: string): string => name.normalize().trim().toLowerCase()

/** "studio.local" and "STUDIO" are one machine. */
const hostOf = (machine: string): string => folded(machine).replace(/\..*/, '')

/** NDI calls a source "MACHINE (Stream)". */
export function splitSource(source: string): StreamName {
  const [, machine, stream = source] = /^(.+?) \((.+)\)$/.exec(source) ?? []
  return { stream, machine }
}

/** With no machine named, this computer's own source goes first. */
export function findSource(
  sources: readonly string[],
  { stream, machine }: StreamName,
  thisMachine: string,
): string | undefined {
  const named = sources.filter((source) =>
    [source, splitSource(source).stream].map(folded).includes(folded(stream)),
  )
  const on = (host: string): string | undefined =>
    named.find((source) => hostOf(splitSource(source).machine ?? '') === hostOf(host))
  return machine ? on(machine) : (on(thisMachine) ?? named[0])
}
