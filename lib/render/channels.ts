/** Reads #rgb, #rrggbb or #rrggbbaa as premultiplied red, green, blue and alpha from 0 to 1. */
export function channelsOf(color: string, opacity: number): number[] {
  const digits = color.length === 4 ? color.replace(/\w/g, '$&$&') : color
  const pairs = digits.match(/\w\w/g) ?? []
  const [red = 1, green = 1, blue = 1, alpha = 1] = pairs.map((pair) => parseInt(pair, 16) / 255)
  return [red, green, blue, 1].map((channel) => channel * alpha * opacity)
}
