import type { Role } from '@/lib/protocol/relay'

const KiB = 1024
const MiB = 1024 * KiB

export const DEFAULT_LIMITS = {
  authenticateMs: 10_000,
  /** A socket that is silent for two of these is pinged, and dropped after a third. */
  heartbeatMs: 15_000,
  hostGraceMs: 600_000,
  greetingBytes: 4 * KiB,
  guestMessageBytes: 256 * KiB,
  trustedMessageBytes: 32 * MiB,
  nesting: 64,
  /** Objects and arrays in a message. The largest message of real coordinates has fewer. */
  containers: 2_000_000,
  fields: 250_000,
  /** In a message from a show's guest. The longest that means anything, a ranking, has 17. */
  showGuestValues: 200,
  /** In a request that a director reads. A question whose every option has 64 layers has fewer. */
  directedValues: 20_000,
  /** Of the server's thread, for handling one peer's messages, and for reading one socket's frames. */
  guestTime: { burstMs: 5, share: 0.002 },
  trustedTime: { burstMs: 25, share: 0.02 },
  socketTime: { burstMs: 10, share: 0.002 },
  trustedSocketTime: { burstMs: 250, share: 0.02 },
  /** For a peer that has had more than that. It is well within a client's heartbeat. */
  longestRestMs: 2000,
  /** Of a resting host's or client's messages, how much is still read, and how much may ever wait. */
  readAheadBytes: 16 * MiB,
  waitingBytes: 96 * MiB,
  guestMessagesPerSecond: 120,
  showGuestMessagesPerSecond: 20,
  unsentBytes: 8 * MiB,
  displays: 32,
  guests: 10_000,
  /** Guests who have left and would be known again. Past it, the longest gone is forgotten. */
  absentGuests: 50_000,
  wrongCodes: 300,
  wrongCodesPerSecond: 1,
}

export type Limits = typeof DEFAULT_LIMITS

export const messageBytesFor = (role: Role, limits: Limits): number =>
  role === 'guest' ? limits.guestMessageBytes : limits.trustedMessageBytes
