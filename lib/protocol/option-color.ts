/** Told apart on a dark background, also with the common kinds of colour blindness. */
const COLORS = ['#5cc8ff', '#ffc46b', '#5fdba7', '#ff8fb1', '#b9a2ff', '#f2f08a'] as const

/** An option's own colour, or else the one for its place in the list. */
export function optionColor({ color }: { color?: string | undefined }, index: number): string {
  return color?.replace(/^#?/, '#') ?? COLORS[index % COLORS.length] ?? COLORS[0]
}
