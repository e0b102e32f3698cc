import { AudioLines } from 'lucide-react'
import { useState, type ChangeEvent, type ReactElement } from 'react'
import { IconButton } from '@/components/presenter/controls/icon-button'
import { Sheet } from '@/components/presenter/controls/sheet'
import { Button } from '@/components/ui/button'
import { classNames } from '@/components/ui/class-names'
import { GUIDE_VOICES, Persona, USUAL_GUIDE_NAME } from '@/lib/protocol/guide'
import { SelectField } from './form/fields'
import { INPUT, Labelled, type Binding } from './form/form'

const VOICES = GUIDE_VOICES.map((value) => ({
  value,
  text: value.replace(/^./, (first) => first.toUpperCase()),
}))

/** Who the voice guide is in this show. */
export function PersonaButton({ guide }: { guide: Binding<Persona | undefined> }): ReactElement {
  const [isOpen, setOpen] = useState(false)
  const persona = guide.value ?? {}

  function set(key: keyof Persona, value: string): void {
    const changed = { ...persona, [key]: value || undefined }
    guide.set(Object.values(changed).some(Boolean) ? changed : undefined, [...guide.path, key])
  }
  const typedInto = (key: keyof Persona): object => ({
    value: persona[key] ?? '',
    maxLength: Persona.shape[key].unwrap().maxLength,
    onChange: ({ target }: ChangeEvent<HTMLInputElement | HTMLTextAreaElement>) =>
      set(key, target.value),
  })

  return (
    <>
      <IconButton icon={AudioLines} label="The guide’s persona" onClick={() => setOpen(true)} />
      {isOpen && (
        <Sheet
          title="The guide"
          subtitle="Who answers when you talk to the guide during this show."
          className="w-xl"
          onClose={() => setOpen(false)}
          footer={
            <Button tone="primary" onClick={() => setOpen(false)}>
              Done
            </Button>
          }
        >
          <div className="grid gap-4 sm:grid-cols-2">
            <Labelled label="Name" mistakes={[]}>
              {(control) => (
                <input
                  {...control}
                  {...typedInto('name')}
                  placeholder={USUAL_GUIDE_NAME}
                  className={INPUT}
                />
              )}
            </Labelled>
            <SelectField
              label="Voice"
              choices={VOICES}
              current={persona.voice ?? GUIDE_VOICES[0] ?? ''}
              otherwise={persona.voice}
              onPick={(voice) => set('voice', voice)}
            />
          </div>
          <Labelled
            label="Persona"
            hint="Its manner, and the facts that it should know. It is already told of the city, its layers and the scene."
            mistakes={[]}
          >
            {(control) => (
              <textarea
                {...control}
                {...typedInto('persona')}
                rows={7}
                placeholder="You are the old harbour crane, and have watched the town for a hundred years."
                className={classNames(INPUT, 'resize-none py-2.5')}
              />
            )}
          </Labelled>
        </Sheet>
      )}
    </>
  )
}
