import type { AnswerValue } from '@/lib/protocol/answer'
import type { Approval } from '@/lib/protocol/participation'
import type { QuestionOf } from '@/lib/protocol/question'
import type { QuestionView, Word } from '@/lib/protocol/question-view'
import type { ModeratedWord } from '@/lib/protocol/show-state'
import { isDoubtful, readFreeText } from '@/lib/show/audience/free-text'
import { inEffect, ModeratedRanking, type Standing } from '@/lib/show/audience/moderated-ranking'
import { refused, type Reading } from '@/lib/show/verdict'
import { BallotBox, type CommonView, type Sight } from './ballot-box'
import { foldWord, tidyWord } from './fold-word'

const IN_CLOUD = 40
const FOR_PRESENTER = 200

/** In small letters, in capitals or with one capital, and with nothing that folding hides. */
function isPlain(text: string, folded: string): boolean {
  const capitalized = folded.charAt(0).toUpperCase() + folded.slice(1)
  return [folded, folded.toUpperCase(), capitalized].includes(text)
}

export class WordsBox extends BallotBox<QuestionOf<'words'>, string> {
  /** By folded form, each spelt as the first guest spelt it. */
  private readonly words = new Map<string, Word & { doubtful: boolean }>()
  /** They outlast a word's last answer, so that a rejected word cannot come back. */
  private readonly verdicts = new Map<string, Approval>()
  /** As the presenter read them, since another spelling of an approved word may be rude. */
  private readonly judgedSpellings = new Map<string, string>()
  private readonly ranking = new ModeratedRanking<string>()

  read(sent: AnswerValue): Reading<string> {
    if (typeof sent !== 'string') return refused('invalid', 'The value must be text')
    return readFreeText(sent, this.question.maxLength)
  }

  knows(folded: string): boolean {
    return this.words.has(folded) || this.verdicts.has(folded)
  }

  moderate(folded: string, approval: Approval, seen?: string): void {
    const { text } = this.wordOf(folded)
    if (seen) this.judgedSpellings.set(folded, isPlain(text, folded) ? text : tidyWord(seen))
    this.verdicts.set(folded, approval)
    this.rank(folded)
  }

  forModeration(needsApproval: boolean): ModeratedWord[] {
    return this.ranking.forModeration(FOR_PRESENTER).map((folded) => {
      const standing = this.standingOf(folded)
      const approval = inEffect(standing, needsApproval)
      return { ...this.wordOf(folded), approval, ...(standing.doubtful && { doubtful: true }) }
    })
  }

  view(common: CommonView, { results, approval, words = IN_CLOUD }: Sight): QuestionView {
    const cloud = results
      ? this.ranking.shown(words, approval).map((folded) => this.wordOf(folded))
      : null
    return { ...common, kind: 'words', maxLength: this.question.maxLength, cloud }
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
    if (word) this.ranking.set(folded, word.count, this.standingOf(folded))
    else this.ranking.delete(folded)
  }

  private standingOf(folded: string): Standing {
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
