import { fieldName, type Path } from '@/lib/authoring/values'

/** Spread on an element, it lets `focusField` find what edits this part of a show. */
export const fieldMark = (path: Path | undefined): { 'data-field': string | undefined } => ({
  'data-field': path && fieldName(path),
})

/** Brings a field into sight and gives it the focus, or else the nearest thing around it. */
export function focusField(form: HTMLElement, path: Path): void {
  for (let depth = path.length; depth > 0; depth--) {
    const name = CSS.escape(fieldName(path.slice(0, depth)))
    const marked = form.querySelector(`[data-field="${name}"]`)
    if (!marked) continue
    marked.scrollIntoView({ block: 'center' })
    marked.querySelector<HTMLElement>('input, textarea, select')?.focus({ preventScroll: true })
    return
  }
}
