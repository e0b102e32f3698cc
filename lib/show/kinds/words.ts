import type { AnswerValue } from '@/lib/protocol/answer'
import type { Approval } from '@/lib/protocol/participation'
import type { QuestionOf } from '@/lib/protocol/question'
import type { QuestionView, Word } from '@/lib/protocol/question-view'
import type { ModeratedWord } from '@/lib/protocol/show-state'
import { localize, type Text } from '@/lib/protocol/text'
import {
  isDoubtful,
  readFreeText,
  inEffect,
  ModeratedRanking,
  type ModerationState,
} from '@/lib/show/audience/moderation'
import { type RandomSource, favouring } from '@/lib/show/random'
import { refused, type ParsedInput } from '@/lib/show/verdict'
import {
  BallotBox,
  type CommonView,
  type ExportedAnswer,
  type TextModeration,
  type Total,
  type Visibility,
} from './ballot-box'
import { foldWord, tidyWord } from './fold-word'

const IN_CLOUD = 40
const FOR_PRESENTER = 200

const SIMULATED_WORDS: Text[] = [
  { en: 'green', sv: 'grön' },
  { en: 'lively', sv: 'levande' },
  { en: 'home', sv: 'hemma' },
  { en: 'water', sv: 'vatten' },
  { en: 'calm', sv: 'lugn' },
  { en: 'bicycles', sv: 'cyklar' },
  { en: 'friendly', sv: 'vänlig' },
  { en: 'tall', sv: 'hög' },
  { en: 'trees', sv: 'träd' },
  { en: 'safe', sv: 'trygg' },
  { en: 'windy', sv: 'blåsig' },
  { en: 'bright', sv: 'ljus' },
  { en: 'playful', sv: 'lekfull' },
  { en: 'crowded', sv: 'trång' },
]

/** In small letters, in capitals or with one capital, and with nothing that folding hides. */
function isPlain(text: string, folded: string): boolean {
  const capitalized = folded.charAt(0).toUpperCase() + folded.slice(1)
  return [folded, folded.toUpperCase(), capitalized].includes(text)
}

export class WordsBox extends BallotBox<QuestionOf<'words'>, string> implements TextModeration {
  /** By folded form, each spelt as the first guest spelt it. */
  private readonly words = new Map<string, Word & { doubtful: boolean }>()
  /** They outlast a word's last answer, so that a rejected word cannot come back. */
  private readonly verdicts = new Map<string, Approval>()
  /** As the presenter read them, since another spelling of an approved word may be rude. */
  private readonly judgedSpellings = new Map<string, string>()
  private readonly ranking = new ModeratedRanking<string>()

  read(sent: AnswerValue): ParsedInput<string> {
    if (typeof sent !== 'string') return refused('invalid', 'The value must be text')
    return readFreeText(sent, this.question.maxLength)
  }

  override moderation(): TextModeration {
    return this
  }

  judge(seen: string, approval: Approval): string | undefined {
    const folded = foldWord(seen)
    if (!this.words.has(folded) && !this.verdicts.has(folded)) return undefined
    const { text } = this.wordOf(folded)
    this.judgedSpellings.set(folded, isPlain(text, folded) ? text : tidyWord(seen))
    this.restore(folded, approval)
    return folded
  }

  restore(folded: string, approval: Approval): void {
    this.verdicts.set(folded, approval)
    this.rank(folded)
  }

  queue(needsApproval: boolean): ModeratedWord[] {
    return this.ranking.forModeration(FOR_PRESENTER).map((folded) => {
      const state = this.stateOf(folded)
      const approval = inEffect(state, needsApproval)
      return { ...this.wordOf(folded), approval, ...(state.doubtful && { doubtful: true }) }
    })
  }

  view(common: CommonView, { results, approval }: Visibility): QuestionView {
    const cloud = results
      ? this.ranking.shown(IN_CLOUD, approval).map((folded) => this.wordOf(folded))
      : null
    return { ...common, kind: 'words', maxLength: this.question.maxLength, cloud }
  }

  simulate(random: RandomSource, language: string): () => AnswerValue {
    return () => localize(favouring(SIMULATED_WORDS, random) ?? '', [language])
  }

  totals(): Total[] {
    const words = this.ranking.shown(Infinity, false).map((folded) => this.wordOf(folded))
    return words.map(({ text, count }) => [text, 'answers', count])
  }

  describe(text: string): ExportedAnswer {
    const status = this.verdicts.get(foldWord(text)) ?? 'pending'
    return { answer: status === 'rejected' ? null : text, status }
  }

  protected count(text: string, change: number): void {
    const folded = foldWord(text)
    const before = this.words.get(folded) ?? {
      text: tidyWord(text),
      count: 0,
      doubtful: isDoubtful(text),
    }
    const count = before.count + change
    if (count > 0) this.words.set(folded, { ...before, count })
    else this.words.delete(folded)
    this.rank(folded)
  }

  private rank(folded: string): void {
    const word = this.words.get(folded)
    if (word) this.ranking.set(folded, word.count, this.stateOf(folded))
    else this.ranking.delete(folded)
  }

  private stateOf(folded: string): ModerationState {
    const doubtful = this.words.get(folded)?.doubtful ?? false
    return { approval: this.verdicts.get(folded) ?? 'pending', doubtful }
  }

  private wordOf(folded: string): Word {
    const { text = folded, count = 0 } = this.words.get(folded) ?? {}
    if (this.verdicts.get(folded) !== 'approved') return { text, count }
    // A stored verdict does not say which spelling it was for.
    return {
      text: this.judgedSpellings.get(folded) ?? (isPlain(text, folded) ? text : folded),
      count,
    }
  }
}
