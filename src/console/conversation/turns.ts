// Finds the messages in a prompt or an answer. A sender may record any JSON there, so nothing is taken for granted.
import { unflatten } from './flattened.js';
import { callOf, type Fields, firstText, isObject, isToolItem, listOf, type Part, partOf, resultOf } from './parts.js';

export interface Turn {
  /** Usually system, user, assistant or tool, but a sender may use any word. */
  role: string;
  parts: Part[];
}

const ROLES = new Map([
  ['model', 'assistant'],
  ['function', 'tool'],
]);

function turn(role: string, parts: Part[]): Turn {
  // Anthropic and Google send a tool's result in the user's name, though no person wrote it.
  const isFromTool = parts.length > 0 && parts.every(({ type }) => type === 'result');
  return { role: isFromTool ? 'tool' : role, parts: parts.filter((part) => !('text' in part) || part.text !== '') };
}

function messageOf(given: unknown, defaultRole: string): Turn | undefined {
  if (typeof given === 'string') return turn(defaultRole, [partOf(given)]);
  const item = isObject(given) ? unflatten(given) : undefined;
  if (!isObject(item)) return undefined;
  if (isToolItem(item) || item.type === 'reasoning') return turn('assistant', [partOf(item)]);

  // OpenAI's choices, OpenInference's messages and Google's candidates each wrap the message.
  const wrapped = [item.message, item.delta].find(isObject);
  const message = wrapped ?? (isObject(item.content) && 'parts' in item.content ? item.content : item);
  const named = firstText(message.role)?.toLowerCase();
  const hasContent = ['content', 'parts', 'contents', 'tool_calls', 'function_call'].some((name) => name in message);
  const isCompletion = typeof message.text === 'string' && 'finish_reason' in message;
  // A tool's arguments can have a `content` or a `role` too, so one of these alone does not make a message.
  const isMessage = named !== undefined || wrapped !== undefined || 'parts' in message || 'finish_reason' in message;
  if (!isCompletion && !(hasContent && isMessage)) return undefined;

  const role = ROLES.get(named ?? '') ?? named ?? defaultRole;
  const parts = [message.content, message.parts, message.contents, message.text, message.refusal]
    .flatMap(listOf)
    .map(partOf);
  if (role === 'tool' && message.content != null && !parts.some(({ type }) => type === 'result'))
    return turn(role, [resultOf(message)]);
  const reasoning = listOf(firstText(message.reasoning_content)).map((text) => partOf({ type: 'reasoning', text }));
  const calls = [message.tool_calls, message.function_call].flatMap(listOf).map(callOf);
  return turn(role, [...reasoning, ...parts, ...calls]);
}

function instructionsOf(body: Fields): Turn[] {
  const given = body.system ?? body.instructions ?? body.systemInstruction ?? body.system_instruction;
  const parts = listOf(isObject(given) ? (given.parts ?? given) : given).map(partOf);
  return parts.length > 0 ? [turn('system', parts)] : [];
}

/** Returns the turns of a message, a list of them, or a whole request or response body. Other JSON has none. */
export function turnsOf(value: unknown, defaultRole: 'user' | 'assistant'): Turn[] {
  const single = Array.isArray(value) ? undefined : messageOf(value, defaultRole);
  if (single) return [single];
  const body = isObject(value) ? value : {};
  const isPrompt = defaultRole === 'user';
  const list = isPrompt
    ? (body.messages ?? body.contents ?? body.input ?? body.prompt)
    : (body.choices ?? body.candidates ?? body.output ?? body.messages);
  const items = listOf(Array.isArray(value) ? value : list);
  const turns = items.map((item) => messageOf(item, defaultRole));
  if (!turns.some(Boolean)) return [];
  return [
    ...(isPrompt ? instructionsOf(body) : []),
    ...turns.map((it, index) => it ?? turn(defaultRole, [partOf(items[index])])),
  ];
}
