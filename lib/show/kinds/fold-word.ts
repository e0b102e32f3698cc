/** What two answers share if they are the same word, whatever their case and Unicode form. */
export function foldWord(text: string): string {
  // By way of upper case, so that "ß" meets "ss", and the two Greek sigmas each other.
  return text.normalize('NFKC').toLowerCase().toUpperCase().toLowerCase().normalize('NFKC')
}
