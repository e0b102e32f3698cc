import { percent } from '@/components/presenter/format'

/** A length in map widths: on the ground if the map's size is known, else as a share. */
export function describeLength(widths: number, widthM: number | undefined): string {
  if (widthM === undefined) return percent(widths)
  const metres = widths * widthM
  return metres < 995 ? `${Math.round(metres / 5) * 5} m` : `${(metres / 1000).toFixed(1)} km`
}
