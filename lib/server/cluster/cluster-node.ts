import { setTimeout as sleep } from 'node:timers/promises'
import { errorMessage } from '@/lib/protocol/problem'
import { Member, type MemberOptions } from './member'

const RETRY_MS = 250

/** Keeps this process in the cluster: whenever it loses touch, it joins again as a new member. */
export class ClusterNode {
  member: Member | undefined
  /** Why it is not a member just now. */
  absence: string | undefined
  private rejoining?: Promise<void>
  private isClosed = false

  private constructor(private readonly options: MemberOptions) {}

  static async start(options: MemberOptions): Promise<ClusterNode> {
    const node = new ClusterNode(options)
    node.become(await Member.join(options))
    return node
  }

  async close(): Promise<void> {
    this.isClosed = true
    await this.rejoining
    await this.member?.leave()
  }

  private become(member: Member): void {
    this.member = member
    this.absence = undefined
    void member.lost.then((cause) => {
      this.member = undefined
      this.rejoining = this.rejoin(cause)
    })
  }

  private async rejoin(firstCause: string): Promise<void> {
    const { log } = this.options.hub
    let cause = firstCause
    while (!this.isClosed) {
      if (cause !== this.absence) log.error({ cause }, 'out of touch with the cluster')
      this.absence = cause
      await sleep(Math.min(RETRY_MS, this.options.beatMs))
      if (this.isClosed) return
      try {
        this.become(await Member.join(this.options))
        return log.info('back in the cluster')
      } catch (error) {
        cause = errorMessage(error)
      }
    }
  }
}
