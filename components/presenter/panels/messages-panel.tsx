import type { ReactElement } from 'react'
import { Hint } from '@/components/presenter/controls/group'
import type { DeskProps } from '@/components/presenter/use-presenter'
import { Approval } from '@/lib/protocol/participation'
import type { ShowSettings } from '@/lib/protocol/show-settings'
import { PostQueue } from './post-queue'
import { NameQueue, WordQueue } from './text-queue'

export function MessagesPanel(desk: DeskProps): ReactElement | ReactElement[] {
  const { posts, words, names, settings } = desk.show
  if (posts.length + words.length + names.length === 0) return <Hint>{whyEmpty(settings)}</Hint>

  return [
    <NameQueue key="names" {...desk} />,
    ...Approval.options.flatMap((approval) => [
      <WordQueue key={`${approval} words`} approval={approval} {...desk} />,
      <PostQueue key={`${approval} posts`} approval={approval} {...desk} />,
    ]),
  ]
}

function whyEmpty({ posts, approval }: ShowSettings): string {
  if (!posts) return 'Guests’ questions are switched off, under Setup.'
  if (!approval) return 'What guests write appears here. Approval is off, so others see it at once.'
  return 'What guests write appears here, and nobody else sees it until you approve it.'
}
