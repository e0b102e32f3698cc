export const percent = (share: number): string => `${Math.round(share * 100)}%`

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`
}

/** A dome page draws nothing while nothing moves. */
export const frameRate = (fps: number): string =>
  fps === 0 ? 'still' : `${Math.max(1, Math.round(fps))} fps`

const twoDigits = (value: number): string => String(value).padStart(2, '0')

/** As a stopwatch shows it: 4:05, or 1:04:05. */
export function stopwatch(seconds: number): string {
  const whole = Math.max(0, Math.floor(seconds))
  const hours = Math.floor(whole / 3600)
  const minutes = Math.floor(whole / 60) % 60
  return `${hours > 0 ? `${hours}:${twoDigits(minutes)}` : minutes}:${twoDigits(whole % 60)}`
}

export function timeOfDay(hours: number): string {
  const minutes = Math.round(hours * 60)
  return `${twoDigits(Math.floor(minutes / 60))}:${twoDigits(minutes % 60)}`
}

/** Keeps a name in a right-to-left script from reordering the sentence around it. */
export const isolated = (name: string): string => `\u2068${name}\u2069`

/** For comparing names, whatever their case and Unicode form. */
export const folded = (text: string): string => text.normalize().toLowerCase()

export function fileSize(bytes: number): string {
  if (bytes < 2 ** 20) return `${Math.ceil(bytes / 2 ** 10)} kB`
  const [unit, name] = bytes < 2 ** 30 ? [2 ** 20, 'MB'] : [2 ** 30, 'GB']
  return `${(bytes / unit).toLocaleString('en', { maximumFractionDigits: 1 })} ${name}`
}
