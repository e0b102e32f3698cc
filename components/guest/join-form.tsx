import { useRef, useState, type ReactElement, type SubmitEvent } from 'react'
import { Button } from '@/components/ui/button'
import { DomeArt } from '@/components/ui/dome-art'
import { Field } from '@/components/ui/field'
import { useHydrated } from '@/components/ui/use-hydrated'
import { CODE_LENGTH, MAX_NAME_LENGTH, normalizeCode } from '@/lib/protocol/relay'
import { Frame } from './frame'
import { useStrings } from './language/use-strings'
import { MoreBelow } from './more-below'
import { recallName } from './state/identity'

export interface JoinStart {
  code: string
  /** The code came in the link, so there is no need to ask for it. */
  linked?: boolean
  /** The relay has just refused the code. */
  unknown?: boolean
}

interface JoinFormProps {
  start: JoinStart
  onJoin: (code: string, name: string) => void
}

/** Its fields are uncontrolled, so that what is typed before the scripts arrive is kept. */
export function JoinForm({ start, onJoin }: JoinFormProps): ReactElement {
  const words = useStrings().join
  const hydrated = useHydrated()
  const codeField = useRef<HTMLInputElement>(null)
  const nameField = useRef<HTMLInputElement>(null)
  const [errors, setErrors] = useState<{ code?: string; name?: string }>({
    code: start.unknown ? words.codeUnknown(start.code) : undefined,
  })

  function submit(event: SubmitEvent): void {
    event.preventDefault()
    const code = readCode(codeField.current?.value ?? start.code)
    const name = nameField.current?.value.trim()
    if (code && name) return onJoin(code, name)

    setErrors(code ? { name: words.nameMissing } : { code: words.codeMalformed })
    const faulty = code ? nameField : codeField
    faulty.current?.focus()
  }

  return (
    <Frame aside={start.linked && <LinkedCode code={start.code} />}>
      <div className="my-auto flex animate-rise flex-col gap-6 py-4">
        <div className="text-center">
          <DomeArt className="mx-auto mb-6 w-60 short:hidden" />
          <h1 className="font-display text-4xl font-medium short:text-3xl">{words.title}</h1>
          <p className="mt-2 text-balance text-muted">{words.lead}</p>
        </div>
        <form onSubmit={submit} onInput={() => setErrors({})} className="flex flex-col gap-4">
          {!start.linked && (
            <Field
              ref={codeField}
              label={words.code}
              hint={words.codeHint}
              error={errors.code}
              defaultValue={start.code}
              autoFocus={start.unknown}
              autoCapitalize="characters"
              autoComplete="off"
              autoCorrect="off"
              spellCheck={false}
              className="font-display font-medium tracking-[0.3em] uppercase"
            />
          )}
          <Field
            ref={nameField}
            label={words.name}
            hint={words.nameHint}
            error={errors.name}
            defaultValue={hydrated ? recallName() : ''}
            maxLength={MAX_NAME_LENGTH}
            autoComplete="given-name"
            enterKeyHint="go"
            spellCheck={false}
            dir="auto"
          />
          {/* While it is disabled, Enter cannot submit the form either. */}
          <Button type="submit" tone="primary" size="large" disabled={!hydrated} className="mt-1">
            {words.submit}
          </Button>
        </form>
      </div>
      <MoreBelow />
    </Frame>
  )
}

function LinkedCode({ code }: { code: string }): ReactElement {
  const words = useStrings().join
  return (
    <p className="text-end text-sm text-muted">
      {words.linkedCode}{' '}
      <span className="ms-1 font-display text-base font-medium tracking-widest text-glow">
        {code}
      </span>
    </p>
  )
}

const CODE_SHAPE = new RegExp(`^[A-Z]{${CODE_LENGTH}}$`)

/** Returns `null` for what cannot be a code. Whether a show has it is for the relay to say. */
export function readCode(typed: string): string | null {
  // East Asian keyboards type full-width letters.
  const code = normalizeCode(typed.normalize('NFKC'))
  return CODE_SHAPE.test(code) ? code : null
}

export function codeInLink(segment: string): string | null {
  try {
    return readCode(decodeURIComponent(segment))
  } catch {
    return null
  }
}
