import type { ReactElement } from 'react'
import { LANGUAGES, type Language } from './language/languages'

/**
 * Runs before the page's scripts and in any browser, so it is ES5. `aspect-ratio` came with iOS 15
 * and a listener's `signal` with Chrome 90, which are the floor that package.json names.
 */
const DIAGNOSIS = `(function () {
  var root = document.documentElement, hasSignal = false
  function tell(reason) {
    if (!root.hasAttribute('data-cannot-start')) root.setAttribute('data-cannot-start', reason)
  }
  try {
    addEventListener('probe', null, { get signal() { hasSignal = true } })
    if (!hasSignal || !CSS.supports('aspect-ratio', '1')) tell('tooOld')
  } catch (error) {
    tell('tooOld')
  }
  addEventListener('error', function (event) {
    var file = event.filename || event.target.src || ''
    if (document.readyState === 'complete' || file.indexOf('/_next/static/chunks/') < 0) return
    if (!event.filename) tell('notLoaded')
    else if (event.error instanceof SyntaxError) tell('tooOld')
  }, true)
})()`

/** Separate, old-fashioned CSS, since such a browser may make nothing of the style sheet. */
const STYLE = `
  .cannot-start { display: none; position: fixed; top: 0; right: 0; bottom: 0; left: 0; overflow: auto;
    padding: 22vh 24px 24px; background: #070b14; color: #eef2fa; text-align: center;
    font: 1rem/1.5 'Inter Variable', sans-serif }
  .cannot-start h1 { margin: 0; font: 500 1.75rem/1.25 'Outfit Variable', sans-serif }
  .cannot-start p { max-width: 22rem; margin: 12px auto 24px; color: #9aa8c4 }
  .cannot-start a { display: inline-block; padding: 16px 24px; border-radius: 16px;
    background: #ffc46b; color: #070b14; font-weight: 600; text-decoration: none }
  [data-cannot-start='tooOld'] #tooOld, [data-cannot-start='notLoaded'] #notLoaded { display: block }
  [data-cannot-start] #__next { display: none }`

const STYLE_WITHOUT_SCRIPTS = '#noScript { display: block } #__next { display: none }'

/** Goes first in the head, to be listening before any script can fail. */
export function StartCheck(): ReactElement {
  return (
    <>
      <script dangerouslySetInnerHTML={{ __html: DIAGNOSIS }} />
      <style dangerouslySetInnerHTML={{ __html: STYLE }} />
      <noscript>
        <style dangerouslySetInnerHTML={{ __html: STYLE_WITHOUT_SCRIPTS }} />
      </noscript>
    </>
  )
}

/** What takes the place of a form whose Join button would never work. `StartCheck` picks one. */
export function CannotStart({ language }: { language: Language }): ReactElement {
  return (
    <>
      {Object.entries(LANGUAGES[language].cannotStart).map(([reason, words]) => (
        <main key={reason} id={reason} className="cannot-start">
          <h1>{words.title}</h1>
          <p>{words.text}</p>
          {'action' in words && <a href="">{words.action}</a>}
        </main>
      ))}
    </>
  )
}
