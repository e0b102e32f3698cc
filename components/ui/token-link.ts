/** Finds the token in a link such as `/dome#token=abc`, or in its fragment alone. */
export function tokenInLink(link: string): string | null {
  // Not URLSearchParams, which would turn a token's "+" into a space.
  const encoded = /#(?:.*&)?token=([^&]+)/.exec(link)?.[1]
  if (encoded === undefined) return null
  try {
    return decodeURIComponent(encoded)
  } catch {
    return encoded
  }
}
