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

export class WordsBox extends BallotBox<QuestionOf<'words'>, string> {
  /** By folded form, each spelt as the first guest spelt it. */
  private readonly words = new Map<string, Word & { doubtful: boolean }>()
  /** They outlast a word's last answer, so that a rejected word cannot come back. */
  private readonly verdicts = new Map<string, Approval>()
  private readonly ranking = new ModeratedRanking<string>()

  read(sent: AnswerValue): Reading<string> {
    if (typeof sent !== 'string') return refused('invalid', 'The value must be text')
    return readFreeText(sent, this.question.maxLength)
  }

  knows(folded: string): boolean {
    return this.words.has(folded) || this.verdicts.has(folded)
  }

  moderate(folded: string, approval: Approval): void {
    this.verdicts.set(folded, approval)
    this.rank(folded)
  }

  /** Spellings that were judged apart may be one word now, and then a rejection stands. */
  restoreVerdict(word: string, approval: Approval): void {
    const folded = foldWord(word)
    if (this.verdicts.get(folded) !== 'rejected') this.moderate(folded, approval)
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
    return { text, count }
  }
}
