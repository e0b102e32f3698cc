export const BURST = 20

/** What a load process can be asked to measure. */
export const TRIALS = [
  'retainedBytes',
  'residentBytes',
  'burstMs',
  'singleMs',
  'answerMs',
  'joinMs',
] as const
export type Trial = (typeof TRIALS)[number]

export const ENTRANTS = ['kupol-plain', 'kupol-show', 'ws', 'socket.io', 'greeting-ws'] as const
export type Entrant = (typeof ENTRANTS)[number]

/** Long enough for the last round's states and garbage to be out of the way. */
export const restMs = (guests: number): number => 150 + guests / 50
