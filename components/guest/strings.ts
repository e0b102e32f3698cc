import { CODE_LENGTH } from '@/lib/protocol/relay'

/** Everything that a phone says in its own words. Another language is another such object. */
export const strings = {
  join: {
    title: 'Steer the show',
    lead: 'Vote from your seat, and watch the city change above you.',
    code: 'Code',
    codeHint: `The ${CODE_LENGTH} letters shown on the dome.`,
    codeMalformed: `A code has ${CODE_LENGTH} letters. Look for it on the dome.`,
    codeUnknown: (code: string) =>
      `No show has the code ${code}. Check the code on the dome and try again.`,
    linkedCode: 'Show code',
    name: 'Name',
    nameHint: 'Others will see it on the dome.',
    nameMissing: 'Type a name. A nickname is fine.',
    submit: 'Join',
    noScript: 'Turn on JavaScript in your browser to take part.',
  },
  connection: {
    connected: 'Connected',
    connecting: 'Connecting',
    reconnecting: 'Reconnecting',
    disconnected: 'Disconnected',
  },
  entering: {
    title: 'Finding your seat',
    unreachable: 'The show is not answering. Check that you are on the venue’s Wi-Fi.',
    queued: 'The show is busy right now. Keep this page open and you will get in by yourself.',
    cancel: 'Cancel',
  },
  waiting: {
    welcome: 'Welcome,',
    ready: 'You are in. Keep this page open.',
    company: (guests: number) =>
      guests <= 1 ? 'You are the first one here' : `${guests.toLocaleString('en')} people are here`,
    lookUp: 'Look up',
    leave: 'Change name or show',
  },
  question: {
    eyebrow: 'Your vote',
    choose: 'Tap an option to vote.',
    sending: 'Sending…',
    held: 'No connection. Your answer will be sent when it is back.',
    counted: 'Your vote is counted',
    changeable: 'You can change it until voting closes.',
    late: 'Your last answer came too late and was not counted.',
    dismiss: 'Dismiss',
  },
  result: {
    winner: 'The audience chose',
    closed: 'Voting has closed',
    noAnswers: 'Nobody voted this time',
    noWinner: 'No result this time',
    ownPick: 'Your pick',
    total: (votes: number) => (votes === 1 ? '1 vote' : `${votes.toLocaleString('en')} votes`),
  },
  ended: {
    title: 'The show has ended',
    text: 'Thank you for taking part. If a new code is on the dome, you can use it to come back in.',
    action: 'Enter a new code',
  },
  replaced: {
    title: 'Open in another tab',
    text: 'The show carries on in your newer tab. Your votes are safe.',
    action: 'Continue here',
  },
  notFound: {
    title: 'There is no such page',
    text: 'The address may have a typo. To take part in a show, all you need is its code.',
    action: 'Enter a code',
  },
}
