import { Plus } from 'lucide-react'
import { useState, type ReactElement } from 'react'
import { field, items, type Binding } from '@/components/presenter/editor/form/binding'
import { useMistakes } from '@/components/presenter/editor/form/form-context'
import { MistakeNotes } from '@/components/presenter/editor/form/labelled'
import { Button } from '@/components/ui/button'
import type { DraftOf } from '@/lib/authoring/draft'
import { moved, newOption, withoutOption } from '@/lib/authoring/edits'
import { MAX_OPTIONS } from '@/lib/protocol/question'
import { OptionRow } from './option-row'
import type { Surroundings } from './surroundings'

interface OptionListProps {
  question: Binding<DraftOf<'choice' | 'quiz' | 'rank'>>
  surroundings: Surroundings
}

export function OptionList({ question, surroundings }: OptionListProps): ReactElement {
  const { value } = question
  const options = field(question, 'options')
  const [added, setAdded] = useState<string>()
  const noCorrect = useMistakes([...question.path, 'correct']).map((mistake) => ({
    ...mistake,
    message: 'Tick the correct answer.',
  }))

  function add(): void {
    const option = newOption()
    setAdded(option.id)
    options.set([...options.value, option])
  }

  return (
    <div className="flex flex-col gap-1.5">
      <h3 className="text-sm font-medium">Options</h3>
      <ol className="flex flex-col gap-2">
        {items(options).map((option, index) => (
          <OptionRow
            key={option.value.id}
            option={option}
            index={index}
            count={options.value.length}
            surroundings={surroundings}
            isNew={option.value.id === added}
            correct={
              value.kind === 'quiz'
                ? {
                    on: value.correct === option.value.id,
                    onPick: () => question.set({ ...value, correct: option.value.id }),
                  }
                : undefined
            }
            onMove={(to) => options.set(moved(options.value, index, to))}
            onDelete={() => question.set(withoutOption(value, index))}
          />
        ))}
      </ol>
      <MistakeNotes mistakes={noCorrect} />
      {options.value.length < MAX_OPTIONS && (
        <Button tone="quiet" className="-ms-2 self-start" onClick={add}>
          <Plus className="size-4" />
          Add an option
        </Button>
      )}
    </div>
  )
}
