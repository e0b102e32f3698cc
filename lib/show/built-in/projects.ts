import { camera, COLORS, FROM_ABOVE, impact, ON_DOME, picture, say, traffic } from './cues'

const CLOUDBURST = { rainMm: 80 }

/** The two ways through the middle of the day. In each, the room sees a need and builds for it. */
export const PROJECTS = [
  {
    id: 'cloudburst',
    title: say('A cloudburst', 'Ett skyfall'),
    duration: 25,
    needs: ['flood'],
    text: say(
      'A month of rain falls in an hour. Roofs and asphalt soak up almost nothing, so it runs to the lowest streets.',
      'En månads regn faller på en timme. Tak och asfalt suger knappt upp något, så det rinner till de lägsta gatorna.',
    ),
    notes: say(
      'This is 80 mm, or 80 litres on every square metre, led downhill over the city’s own ground. Drains are left out, since they fill up in such a rain. The camera goes to where most people are hit.',
      'Det här är 80 mm, alltså 80 liter per kvadratmeter, som rinner nedåt över stadens egen mark. Avloppen är inte med, eftersom de blir fulla i ett sådant regn. Kameran går dit där flest drabbas.',
    ),
    cues: picture({
      stack: [impact('flood', { opacity: 0.5 })],
      hour: 12,
      view: camera({ span: 0.8, heading: -12, pitch: 40, dome: ON_DOME.slope }),
      flood: CLOUDBURST,
    }),
    look: {
      at: 'worst',
      impact: 'flood',
      pitch: 52,
      seconds: 8,
      dome: { ...ON_DOME.slope, scale: 0.35 },
    },
    impacts: ['flood'],
  },
  {
    id: 'rain-park',
    title: say('Room for the rain', 'Plats för regnet'),
    duration: 60,
    needs: ['flood'],
    next: 'heat',
    text: say(
      'A rain park is a playground on dry days and a pond on wet ones. It helps most where the water gathers, but houses in its way must go.',
      'En regnpark är en lekplats när det är torrt och en damm när det regnar. Den gör mest nytta där vattnet samlas, men hus som står i vägen måste bort.',
    ),
    notes: say(
      'Guests’ pieces appear on the city as they tap. The four places with most support are built. Ask whether the dry doors were worth the lost homes.',
      'Gästernas förslag syns i staden medan de trycker. De fyra platser som har mest stöd byggs. Fråga om de torra dörrarna var värda de förlorade hemmen.',
    ),
    cues: picture({ hour: 13, view: FROM_ABOVE, flood: CLOUDBURST }),
    question: {
      id: 'rain-park',
      kind: 'build',
      prompt: say('Where should the rain go?', 'Vart ska regnet ta vägen?'),
      builds: 4,
      impacts: ['flood', 'homes'],
      pieces: [
        {
          id: 'pond',
          label: say('A rain park', 'En regnpark'),
          color: COLORS.blue,
          change: { kind: 'pond', radiusM: 45, depthM: 2 },
        },
      ],
    },
  },
  {
    id: 'walk',
    title: say('The five-minute walk', 'Fem minuters promenad'),
    duration: 25,
    needs: ['walk'],
    text: say(
      'Most people will walk about five minutes to a stop. The colours show how long it takes from each spot, along real streets.',
      'De flesta går gärna ungefär fem minuter till en hållplats. Färgerna visar hur lång tid det tar från varje plats, längs gatorna.',
    ),
    notes: say(
      'Five minutes is about 400 metres, and less uphill. Look for places that are near a stop as the crow flies, but cut off by water or a railway.',
      'Fem minuter är ungefär 400 meter, och kortare i uppförsbacke. Leta efter platser som ligger nära en hållplats fågelvägen, men är avskurna av vatten eller järnväg.',
    ),
    cues: [
      ...picture({
        stack: [impact('walk', { opacity: 0.75 })],
        hour: 12,
        view: camera({ span: 0.8, heading: -12, pitch: 40, dome: ON_DOME.slope }),
      }),
      traffic(false),
    ],
    impacts: ['walk'],
  },
  {
    id: 'new-stop',
    title: say('Life without a car', 'Ett liv utan bil'),
    duration: 60,
    needs: ['walk'],
    text: say(
      'A stop or a footbridge shortens the walk. Closing streets to cars makes them quiet. There is money for three.',
      'En hållplats eller en gångbro gör vägen kortare. Gator utan bilar blir tysta. Pengarna räcker till tre saker.',
    ),
    notes: say(
      'Guests’ pieces appear on the city as they tap. The three with most support are built, and the walking map is redrawn. The model does not move the cars to other streets: ask where they would go.',
      'Gästernas förslag syns i staden medan de trycker. De tre som har mest stöd byggs, och kartan över gångtid ritas om. Modellen flyttar inte bilarna till andra gator: fråga vart de skulle ta vägen.',
    ),
    cues: [
      ...picture({ stack: [impact('walk', { opacity: 0.4 })], hour: 13, view: FROM_ABOVE }),
      traffic(true),
    ],
    question: {
      id: 'new-stop',
      kind: 'build',
      prompt: say('What would help most, and where?', 'Vad skulle hjälpa mest, och var?'),
      builds: 3,
      impacts: ['walk', 'noise'],
      pieces: [
        {
          id: 'stop',
          label: say('A new stop', 'En ny hållplats'),
          color: COLORS.pink,
          change: { kind: 'stop' },
        },
        {
          id: 'bridge',
          label: say('A footbridge', 'En gångbro'),
          color: COLORS.amber,
          change: { kind: 'bridge' },
          longestM: 300,
        },
        {
          id: 'calm',
          label: say('Streets without cars', 'Gator utan bilar'),
          color: COLORS.violet,
          change: { kind: 'calm' },
        },
      ],
    },
  },
]
