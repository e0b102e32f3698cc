import { createContext, useContext, useEffect, useSyncExternalStore } from 'react'
import type { Strings } from './en'
import { LANGUAGES, pickLanguage, type Language } from './languages'

export const LanguageContext = createContext<Language>('en')

export function useStrings(): Strings {
  return LANGUAGES[useContext(LanguageContext)]
}

function subscribe(onChange: () => void): () => void {
  window.addEventListener('languagechange', onChange)
  return () => window.removeEventListener('languagechange', onChange)
}

/** Starts in the language that the page was served in, then follows the phone's. */
export function usePhoneLanguage(served: Language): Language {
  const language = useSyncExternalStore(
    subscribe,
    () => pickLanguage(navigator.languages),
    () => served,
  )
  useEffect(() => {
    document.documentElement.lang = language
  }, [language])
  return language
}
