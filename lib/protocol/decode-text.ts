/**
 * Decodes text as people's tools save it: UTF-8 or UTF-16, with or without a byte-order mark, and
 * else Windows-1252. PowerShell's `>` writes UTF-16, and Notepad may add a mark.
 */
export function decodeText(bytes: Uint8Array): string {
  const [first, second, third] = bytes
  const utf16 = utf16Of(bytes)
  if (utf16) return new TextDecoder(utf16).decode(bytes)
  const text = new TextDecoder('utf-8').decode(bytes)
  if (first === 0xef && second === 0xbb && third === 0xbf) return text
  // One stray byte among proper UTF-8 letters does not make a code page.
  const isCodePage = text.includes('\ufffd') && !/[\u0080-\ufefe]/.test(text)
  return isCodePage ? new TextDecoder('windows-1252').decode(bytes) : text
}

/** Which UTF-16 some text is, if any, by its first two bytes. */
export function utf16Of([first, second]: Uint8Array): string | undefined {
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return 'utf-16le'
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return 'utf-16be'
}
