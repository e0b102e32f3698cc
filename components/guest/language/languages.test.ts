import { expect, test } from 'vitest'
import { languageInHeader } from './languages'

test.each([
  ['sv-SE,sv;q=0.9,en;q=0.8', 'sv'],
  ['en-GB,sv;q=0.5', 'en'],
  ['fi, SV-fi;q=0.8', 'sv'],
  ['ar,constructor,*', 'en'],
  [undefined, 'en'],
])('%s is answered in %s', (header, language) => {
  expect(languageInHeader(header)).toBe(language)
})
