// Reads the content of one message, in the shapes of OpenAI, Anthropic, Google, OpenTelemetry and the AI SDK.

export type Part =
  | { type: 'text' | 'reasoning'; text: string }
  /** `name` is the tool's name. A result that lacks it has only the `id` of its call. */
  | { type: 'call' | 'result'; id: string | undefined; name: string | undefined; value: unknown }
  /** An image, a file, or anything unknown. It is shown as JSON, so that nothing is hidden from an auditor. */
  | { type: 'other'; name: string | undefined; value: unknown };

export type Fields = Record<string, unknown>;

export const isObject = (value: unknown): value is Fields =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

export const listOf = (value: unknown): unknown[] => (value == null ? [] : Array.isArray(value) ? value : [value]);

export const firstText = (...values: unknown[]): string | undefined => values.find((it) => typeof it === 'string');

const CALL_TYPE = /^(function_call|tool[-_]call|(\w+_)?tool_use)$/;
const RESULT_TYPE = /^(function_call_output|tool_call_response|(\w+_)?tool[-_]result)$/;

/** OpenAI gives a tool's arguments as a string of JSON. */
function parseArguments(value: unknown): unknown {
  if (typeof value !== 'string') return value;
  try {
    return JSON.parse(value);
  } catch {
    return value;
  }
}

const idOf = (fields: Fields): string | undefined =>
  firstText(fields.call_id, fields.tool_call_id, fields.tool_use_id, fields.toolCallId, fields.id);

export function callOf(given: unknown): Part {
  if (!isObject(given)) return { type: 'other', name: undefined, value: given };
  const call = isObject(given.tool_call) ? given.tool_call : given;
  const tool = isObject(call.function) ? call.function : call;
  const name = firstText(tool.name, tool.toolName);
  const value = name === undefined ? given : parseArguments(tool.arguments ?? tool.input ?? tool.args);
  return { type: 'call', id: idOf(call), name, value };
}

export function resultOf(result: Fields): Part {
  const value = result.response ?? result.result ?? result.output ?? result.content;
  return { type: 'result', id: idOf(result), name: firstText(result.name, result.toolName), value };
}

export function partOf(given: unknown): Part {
  if (typeof given === 'string') return { type: 'text', text: given };
  if (!isObject(given)) return { type: 'other', name: undefined, value: given };
  const part = isObject(given.message_content) ? given.message_content : given;
  const type = firstText(part.type);

  // Google's parts have no type. Its REST API and its Python SDK spell their names differently.
  const [call, result] = [part.functionCall ?? part.function_call, part.functionResponse ?? part.function_response];
  if (isObject(call)) return callOf(call);
  if (isObject(result)) return resultOf(result);
  if (CALL_TYPE.test(type ?? '')) return callOf(part);
  if (RESULT_TYPE.test(type ?? '')) return resultOf(part);

  const text = firstText(part.text, part.content, part.thinking, part.refusal);
  if (text !== undefined) {
    if (type === 'thinking' || type === 'reasoning' || part.thought === true) return { type: 'reasoning', text };
    if (type === undefined || /text$|^refusal$/.test(type)) return { type: 'text', text };
  }
  return { type: 'other', name: type, value: given };
}

export const isToolItem = ({ type }: Fields): boolean =>
  typeof type === 'string' && (CALL_TYPE.test(type) || RESULT_TYPE.test(type));
