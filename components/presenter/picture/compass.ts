const POINTS = [
  'north',
  'north-east',
  'east',
  'south-east',
  'south',
  'south-west',
  'west',
  'north-west',
]

/** From 0 up to 360. */
export const bearing = (degrees: number): number => ((degrees % 360) + 360) % 360

export function compassPoint(degrees: number): string {
  return POINTS[Math.round(bearing(degrees) / 45) % POINTS.length] ?? ''
}
