import type { AiInput } from './generated/types.js';

type Count = number | null | undefined;
type Nothing = null | undefined;

/** The token counts of an AiInput, and the provider. A count that was not reported is left out. */
type Usage = Pick<AiInput, 'provider' | 'inputTokens' | 'cachedInputTokens' | 'cacheWriteTokens' | 'outputTokens'>;

interface OpenAiUsage {
  prompt_tokens?: Count;
  completion_tokens?: Count;
  prompt_tokens_details?: { cached_tokens?: Count; cache_write_tokens?: Count } | Nothing;
  input_tokens?: Count;
  output_tokens?: Count;
  input_tokens_details?: { cached_tokens?: Count; cache_write_tokens?: Count } | Nothing;
}

interface AnthropicUsage {
  input_tokens?: Count;
  output_tokens?: Count;
  cache_read_input_tokens?: Count;
  cache_creation_input_tokens?: Count;
}

interface GeminiUsage {
  promptTokenCount?: Count;
  cachedContentTokenCount?: Count;
  toolUsePromptTokenCount?: Count;
  candidatesTokenCount?: Count;
  responseTokenCount?: Count;
  thoughtsTokenCount?: Count;
}

/** Unknown is not zero: with no part reported there is no sum, and so no price. */
function sum(...parts: Count[]): number | undefined {
  const known = parts.filter((part) => part != null);
  return known.length > 0 ? known.reduce((total, part) => total + Number(part), 0) : undefined;
}

function reported(usage: Usage): Usage {
  return Object.fromEntries(Object.entries(usage).filter(([, value]) => value != null));
}

/** From `usage` of Chat Completions, Responses or Embeddings. Its totals already hold cached and reasoning tokens. */
export function openAiUsage(usage: OpenAiUsage | Nothing): Usage {
  const details = usage?.prompt_tokens_details ?? usage?.input_tokens_details;
  return reported({
    provider: 'openai',
    inputTokens: usage?.prompt_tokens ?? usage?.input_tokens,
    cachedInputTokens: details?.cached_tokens,
    cacheWriteTokens: details?.cache_write_tokens,
    outputTokens: usage?.completion_tokens ?? usage?.output_tokens,
  });
}

/** From `usage` of a message. Its `input_tokens` leaves out cache reads and writes, so they are added. */
export function anthropicUsage(usage: AnthropicUsage | Nothing): Usage {
  return reported({
    provider: 'anthropic',
    inputTokens: sum(usage?.input_tokens, usage?.cache_read_input_tokens, usage?.cache_creation_input_tokens),
    cachedInputTokens: usage?.cache_read_input_tokens,
    cacheWriteTokens: usage?.cache_creation_input_tokens,
    outputTokens: usage?.output_tokens,
  });
}

/** From `usageMetadata`. Thoughts are added to the output, and what tools gave the model to the input. */
export function geminiUsage(usage: GeminiUsage | Nothing): Usage {
  return reported({
    provider: 'google',
    inputTokens: sum(usage?.promptTokenCount, usage?.toolUsePromptTokenCount),
    cachedInputTokens: usage?.cachedContentTokenCount,
    outputTokens: sum(usage?.candidatesTokenCount ?? usage?.responseTokenCount, usage?.thoughtsTokenCount),
  });
}
