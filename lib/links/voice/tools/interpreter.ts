// The tool interpreter: it checks what the model asks for, and does it as a presenter would.
import type { RealtimeFunctionTool } from 'openai/resources/realtime/realtime'
import * as z from 'zod'
import type { LinkClient } from '@/lib/links/link-client'
import type { ToolCall } from '@/lib/links/voice/realtime-events'
import { giveWay } from '@/lib/protocol/give-way'
import { Emotion, type GuideTool } from '@/lib/protocol/guide'
import { parseJson } from '@/lib/protocol/json'
import { describeProblem, errorMessage } from '@/lib/protocol/problem'
import { guideMayBuild, type ShowSettings } from '@/lib/protocol/show-settings'
import { askAudience, readResults } from './audience-tools'
import { flyTo, setTime, showLayers } from './picture-tools'
import { build, readFigures, setFlood, unbuild } from './plan-tools'
import { tool, type GuideCity, type ToolDefinition, type ToolOutcome } from './tool'

export interface InterpreterOptions {
  /** Asked at each call, since the presenter may have changed it since the model was told. */
  settings: () => Pick<ShowSettings, 'guideTools' | 'guideBuilds'>
  connectClient: () => LinkClient | undefined
  city: () => Promise<GuideCity>
  feel: (emotion: Emotion) => void
}

/** What has happened since the question that a call answers. */
export interface ToolCallContext {
  isInterrupted(): boolean
  hasMovedOn(): boolean
}

const LONGEST_ARGUMENTS = 8192
const LONGEST_ERROR = 2000

const setEmotion = tool({
  description: 'Sets the face that you show on the dome.',
  parameters: z.object({ emotion: Emotion }),
  run({ emotion }, context) {
    context.feel(emotion)
    return {}
  },
})

/** By the switch that allows them. Released programs know no other names of switches. */
const TOOLS: Record<GuideTool | 'guideBuilds', Record<string, ToolDefinition>> = {
  show_layers: { show_layers: showLayers },
  set_time: { set_time: setTime },
  fly_to: { fly_to: flyTo },
  ask_audience: { ask_audience: askAudience },
  read_results: { read_results: readResults, read_figures: readFigures },
  guideBuilds: { build, unbuild, set_flood: setFlood },
}

export class Interpreter {
  constructor(private readonly options: InterpreterOptions) {}

  get definitions(): RealtimeFunctionTool[] {
    return [...this.tools].map(([name, { description, parameters }]) => ({
      type: 'function',
      name,
      description,
      parameters: { ...z.toJSONSchema(parameters, { io: 'input' }), $schema: undefined },
    }))
  }

  /** Never rejects: whatever is wrong is for the model to hear. */
  async run(call: ToolCall, occasion: ToolCallContext): Promise<ToolOutcome & { output: object }> {
    let client: LinkClient | undefined
    const connectClient = async (): Promise<LinkClient> => {
      client ??= this.options.connectClient()
      if (!client) throw new Error('The show cannot be reached')
      await client.ready
      // Again, since much can happen while a room on another server answers.
      this.toolFor(call, occasion)
      return client
    }
    try {
      const { done, output } = await this.attempt(call, occasion, connectClient)
      return { done, output: { ok: true, ...output } }
    } catch (cause) {
      const error = errorMessage(cause).slice(0, LONGEST_ERROR)
      const done = occasion.isInterrupted() ? undefined : `${call.name} failed. ${error}`
      return { done, output: { ok: false, error } }
    } finally {
      client?.close()
    }
  }

  private get tools(): Map<string, ToolDefinition> {
    const settings = this.options.settings()
    const groups = settings.guideTools.map((name) => TOOLS[name])
    if (guideMayBuild(settings)) groups.push(TOOLS.guideBuilds)
    return new Map([
      ['set_emotion', setEmotion],
      ...groups.flatMap((group) => Object.entries(group)),
    ])
  }

  /** Throws unless the call may be made just now. */
  private toolFor({ name }: ToolCall, occasion: ToolCallContext): ToolDefinition {
    if (occasion.isInterrupted()) throw new Error('You were interrupted')
    const wanted = this.tools.get(name)
    if (!wanted) {
      throw new Error(
        Object.values(TOOLS).some((group) => Object.hasOwn(group, name))
          ? 'The presenter does not allow it now'
          : 'There is no such tool',
      )
    }
    if (wanted.changesShow && occasion.hasMovedOn()) {
      throw new Error('The show has moved to another scene since the question')
    }
    return wanted
  }

  private async attempt(
    call: ToolCall,
    occasion: ToolCallContext,
    client: () => Promise<LinkClient>,
  ): Promise<ToolOutcome> {
    const city = await this.options.city()
    await giveWay()
    const wanted = this.toolFor(call, occasion)
    if (call.arguments.length > LONGEST_ARGUMENTS) throw new Error('The arguments are too long')
    const json = parseJson(call.arguments.trim() || '{}')
    if (json === undefined) throw new Error('The arguments are not JSON')
    const given = wanted.parameters.safeParse(json)
    if (!given.success) throw new Error(describeProblem(given.error))
    return wanted.run(given.data, { client, city, feel: this.options.feel })
  }
}
