/**
 * Decodes text as people's tools save it: UTF-8 or UTF-16, with or without a byte-order mark, and
 * else Windows-1252. PowerShell's `>` writes UTF-16, and Notepad may add a mark.
 */
export function decodeText(bytes: Uint8Array): string {
  const [first, second, third] = bytes
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) {
    return new TextDecoder('utf-16le').decode(bytes)
  }
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) {
    return new TextDecoder('utf-16be').decode(bytes)
  }
  const text = new TextDecoder('utf-8').decode(bytes)
  if (first === 0xef && second === 0xbb && third === 0xbf) return text
  // One stray byte among proper UTF-8 letters does not make a code page.
  const isCodePage = text.includes('\ufffd') && !/[\u0080-\ufefe]/.test(text)
  return isCodePage ? new TextDecoder('windows-1252').decode(bytes) : text
}
