// The show that the traffic trial plays. What a guest sends depends only on their number.

export interface Act {
  /** Open throughout the act, and closed at its end. */
  question?: object
  /** What one guest sends. */
  messages(guest: number): object[]
}

const OPTIONS = ['parks', 'water', 'heights']
const GUESTS_A_POST = 10

/** Fractions of multiples of an irrational number spread evenly, and never repeat. */
export const spread = (guest: number, root: number): number => (guest * Math.sqrt(root)) % 1

const answer = (question: string, value: unknown): object[] => [
  { type: 'AnswerRequest', question, value },
]

const option = (raster: string): object => ({
  id: raster,
  label: raster,
  cues: [{ type: 'LayerRequest', layers: [{ type: 'image', id: raster, raster }] }],
})

export const ACTS: Act[] = [
  {
    question: {
      id: 'choice',
      kind: 'choice',
      prompt: 'What first?',
      fade: true,
      options: OPTIONS.map(option),
    },
    messages: (guest) => answer('choice', OPTIONS[Math.floor(spread(guest, 2) ** 2 * 3)]),
  },
  {
    question: { id: 'place', kind: 'place', prompt: 'Where?' },
    messages: (guest) => answer('place', { u: spread(guest, 2) ** 2, v: spread(guest, 3) ** 0.5 }),
  },
  {
    question: { id: 'words', kind: 'words', prompt: 'In a word?' },
    // A few words are common, and most are said once, so a larger crowd has more of them.
    messages: (guest) => answer('words', `word ${Math.floor(10_000 ** spread(guest, 2))}`),
  },
  {
    messages(guest) {
      const reaction = { type: 'ReactionRequest', reaction: guest % 2 ? 'heart' : 'clap' }
      const post = {
        type: 'PostRequest',
        key: 'k',
        text: `What is at number ${guest} Main Street?`,
      }
      return guest % GUESTS_A_POST === 0 ? [reaction, post] : [reaction]
    },
  },
]
