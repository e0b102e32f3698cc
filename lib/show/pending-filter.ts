// Lets everything through until the word filter is in place.
export const isOffensive: (text: string) => boolean = () => false
export const isOffensiveName = isOffensive
