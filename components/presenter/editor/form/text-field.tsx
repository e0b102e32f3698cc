import { Languages } from 'lucide-react'
import type { ChangeEvent, ReactElement } from 'react'
import { classNames } from '@/components/ui/class-names'
import { originalOf, textIn, withText } from '@/lib/authoring/translations'
import type { Text } from '@/lib/protocol/text'
import type { Binding } from './binding'
import { useForm, useMistakes } from './form-context'
import { INPUT, Labelled, type LabelProps } from './labelled'

interface TextFieldProps extends LabelProps {
  text: Binding<Text> | Binding<Text | undefined>
  placeholder?: string
  multiline?: boolean
  autoFocus?: boolean
  /** There is no room below it, so the original stands in the field. */
  inToolbar?: boolean
  /** Takes the place of the usual look. */
  inputClassName?: string
}

/** Edits a text in the form's present language, and shows the original while it is untranslated. */
export function TextField(props: TextFieldProps): ReactElement {
  const {
    text,
    placeholder,
    multiline,
    autoFocus,
    inToolbar,
    inputClassName = INPUT,
    ...label
  } = props
  const { language, languages } = useForm()
  const mistakes = useMistakes(text.path)
  const value = text.value ?? ''
  const toTranslate = originalOf(value, language, languages)
  const isUntranslated = toTranslate !== ''
  const untranslatedNote = inToolbar ? toTranslate : 'Not translated yet'
  // It stays in sight while the translation is typed.
  const [first = language] = languages
  const original = toTranslate || (language !== first && textIn(value, first, languages))

  const input = {
    lang: language,
    dir: 'auto',
    autoFocus,
    value: textIn(value, language, languages),
    placeholder: isUntranslated ? untranslatedNote : placeholder,
    onChange: (event: ChangeEvent<HTMLInputElement | HTMLTextAreaElement>) =>
      text.set(withText(value, language, event.target.value, languages), text.path),
  }
  const classes = classNames(inputClassName, isUntranslated && 'border-dashed border-glow/50!')
  const hint = original ? <Original>{original}</Original> : label.hint

  return (
    <Labelled {...label} path={text.path} {...(inToolbar ? { mistakes: [] } : { hint, mistakes })}>
      {(control) =>
        multiline ? (
          <textarea
            {...control}
            {...input}
            rows={3}
            className={classNames(classes, 'field-sizing-content min-h-22 resize-none py-2.5')}
          />
        ) : (
          <input {...control} {...input} autoComplete="off" className={classes} />
        )
      }
    </Labelled>
  )
}

function Original({ children }: { children: string }): ReactElement {
  return (
    <span className="flex gap-1.5">
      <Languages aria-label="Original:" className="mt-0.75 size-3.5 shrink-0" />
      <bdi className="min-w-0 wrap-anywhere">{children}</bdi>
    </span>
  )
}
