/** Returns whether it worked. Browsers allow it only straight after a click. */
export async function copyText(text: string): Promise<boolean> {
  // Over plain http there is no navigator.clipboard.
  if (!window.isSecureContext) return copyBySelecting(text)
  try {
    await navigator.clipboard.writeText(text)
    return true
  } catch {
    return copyBySelecting(text)
  }
}

function copyBySelecting(text: string): boolean {
  const focused = document.activeElement
  // Read-only, so that no keyboard slides up on a phone.
  const field = Object.assign(document.createElement('textarea'), { value: text, readOnly: true })
  field.className = 'fixed top-0 opacity-0'
  document.body.append(field)
  field.select()
  field.setSelectionRange(0, text.length)
  const copied = document.execCommand('copy')
  field.remove()
  if (focused instanceof HTMLElement) focused.focus({ preventScroll: true })
  return copied
}
