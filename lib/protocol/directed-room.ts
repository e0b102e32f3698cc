// The seam between the relay, which knows nothing of shows, and the director, which knows nothing
// of sockets. A director's plugins see the room through it too.
import type { JsonObject } from './json'
import type { Scenario } from './plan'
import type { Role } from './relay'
import type { Service } from './service'
import type { Scene, Show } from './show-file'
import type { ShowSettings } from './show-settings'
import type { GuestName } from './show-state'

/** The `user` that the director's cues carry. No peer is ever given it. */
export const DIRECTOR_USER = 'd12ec7'

export interface Participant {
  readonly user: string
  readonly role: Role
  /** From a host's greeting. */
  readonly knows?: readonly string[]
  readonly name?: string
  /** Its role is `host`, but it only follows: what it says goes to nobody but the director. */
  readonly isDisplay?: boolean
  send(message: object): void
  /** Counts work that a message leads to later against its sender's share of the server's time. */
  charge?(ms: number): void
}

export interface DisplayGroup {
  /** In order of arrival. */
  readonly all: readonly Participant[]
  send(message: object): void
}

export interface SessionName {
  readonly id: string
  readonly code: string
}

/** An audience by name. Changes to it are stored. */
export interface GuestList {
  /** How many are connected. */
  readonly count: number
  readonly removed: GuestName[]
  /** The latest arrivals that are still connected, oldest first. */
  latest(count: number): GuestName[]
  /** The connected guests who have this in their name. */
  find(part: string): GuestName[]
  /** Also of one who has left. `undefined` if this audience has had no such guest. */
  nameOf(user: string): string | undefined
  isRemoved(user: string): boolean
  rename(user: string, name: string): void
  /** Kicks the guest, and refuses their device until they are readmitted. */
  remove(user: string): void
  readmit(user: string): void
}

/** What a director has stored about a guest. */
export interface Naming {
  /** As others see it. No two guests of a show have the same. */
  readonly name?: string
  /** What the guest typed, and the presenter's verdict on it. */
  readonly typedName?: string
  readonly nameStatus?: string
  /** The presenter gave the name, so the guest cannot change it. */
  readonly renamed?: boolean
  /** Of a guest who came after a question had closed, the first round that they could answer. */
  readonly firstRound?: number
}

/** The names of one audience, also of those who have left. */
export interface NameRegister {
  readonly size: number
  users(): Iterable<string>
  get(user: string): Naming | undefined
  set(user: string, naming: Naming): void
  isTaken(name: string, byOtherThan: string): boolean
  /** The name itself, or "Emma 2" if another guest has it. */
  distinct(name: string, user: string): string
}

export const searchable = (text: string): string =>
  text.normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase()

/** Whatever the case and the accents. */
export function nameHas(part: string): (guest: GuestName) => boolean {
  const wanted = searchable(part.trim())
  return ({ name, typed = '' }) => searchable(`${name}\n${typed}`).includes(wanted)
}

/** What the relay lets a director see of a service, and do in it. */
export interface DirectedRoom {
  readonly service: Readonly<Pick<Service, 'id' | 'name' | 'clientToken'>>
  readonly host: Participant | undefined
  readonly displays: DisplayGroup
  readonly guestList: GuestList
  /** While there is a session. */
  readonly names: NameRegister | undefined
  /** Only devices that have been in this session get in. */
  locked: boolean
  sendToGuest(user: string, message: object): void
  sendToClients(message: object): void
  /** To the host and every display. */
  sendToScreens(message: object): void
  /** Guests who are given the same object share one encoding of it. */
  sendToGuests(messageFor: (user: string) => object): void
  /** Kicks the guests. A connected host or display gets a new session and a new code. */
  endSession(): void
}

/** What the relay tells a director. */
export interface RoomDirector {
  /** The plan on show, in its water. */
  readonly scenario: Scenario
  sessionStarted(session: SessionName): void
  sessionEnded(): void
  /** What to call a guest who arrives with this name. It comes before `joined`. */
  nameGuest(user: string, sent: string | undefined): Naming
  joined(participant: Participant): void
  left(participant: Participant): void
  /** Whether it needs all of a client's message of this type. Of a huge one it gets only the type. */
  readsWhole(type: unknown): boolean
  /** Returns whether the message was for the director, as all from guests are. */
  intercept(sender: Participant, message: JsonObject): boolean
  dispose(): void
}

/** What a director lets its plugins see. */
export interface ShowContext {
  readonly room: DirectedRoom
  show(): Show
  scene(): Scene | undefined
  settings(): ShowSettings
  /** What the dome writes in. */
  language(): string
  isBlackout(): boolean
  /** The text of a guest's question, if it may be shown. */
  approvedPost(id: string): string | undefined
}

/** Lives as long as its director, and on the same server. */
export interface ShowPlugin {
  /** Returns whether a client's or the host's message was for this plugin. */
  intercept(sender: Participant, message: JsonObject): boolean
  joined?(participant: Participant): void
  left?(participant: Participant): void
  /** The scene, the city, the show or its settings may have changed. */
  showChanged?(): void
  /** A session or a rehearsal has ended. */
  audienceLeft?(): void
  dispose?(): void
}

export type PluginFactory = (show: ShowContext) => ShowPlugin[]
