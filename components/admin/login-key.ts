/** Kept for one tab, so that closing it on a shared computer leaves nobody signed in. */
const NAME = 'kupol.admin-login'

export function recallKey(): string | null {
  try {
    return sessionStorage.getItem(NAME)
  } catch {
    return null
  }
}

export function rememberKey(key: string | null): void {
  try {
    if (key === null) sessionStorage.removeItem(NAME)
    else sessionStorage.setItem(NAME, key)
  } catch {
    // Without storage, the login lasts until the page is reloaded.
  }
}
