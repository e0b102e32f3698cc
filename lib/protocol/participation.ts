// What guests can do between questions. A question from a guest is called a post.
import * as z from 'zod/mini'
import { verdict } from './answer'

export const REACTIONS = {
  heart: '❤️',
  clap: '👏',
  wow: '😮',
  laugh: '😂',
  think: '🤔',
} as const
export type Reaction = keyof typeof REACTIONS

export const MAX_POST_LENGTH = 160
export const MAX_POSTS_A_GUEST = 5

/** The id of the marker that a guest steers. */
export const STEERED_MARKER = 'kupol-steered'

export const PostResponse = z.object({
  type: z.literal('PostResponse'),
  key: z.string(),
  ...verdict,
})
export type PostResponse = z.infer<typeof PostResponse>

export const UpvoteResponse = z.object({
  type: z.literal('UpvoteResponse'),
  post: z.string(),
  up: z.boolean(),
  ...verdict,
})
export type UpvoteResponse = z.infer<typeof UpvoteResponse>

/** An approved post. It does not say who wrote it. */
export const Post = z.object({ id: z.string(), text: z.string(), votes: z.number() })
export type Post = z.infer<typeof Post>

export const Approval = z.enum(['pending', 'approved', 'rejected'])
export type Approval = z.infer<typeof Approval>
