import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { turnsOf } from '../../src/console/conversation/turns.js';

const lineOf = (part) => part.text ?? `${part.type} ${part.name ?? part.id} ${JSON.stringify(part.value)}`;
const read = (prompt, answer) =>
  [...turnsOf(prompt, 'user'), ...turnsOf(answer, 'assistant')].map(({ role, parts }) => [role, ...parts.map(lineOf)]);

const [SYSTEM, ASK, ANSWER] = ['Be brief.', 'Is it raining?', 'No.'];
const CITY = { city: 'Oslo' };
const CALL = { name: 'weather', arguments: JSON.stringify(CITY) };

test.each([
  [
    'OpenAI chat completions',
    [
      { role: 'system', content: SYSTEM },
      { role: 'user', content: [{ type: 'text', text: ASK }] },
      { role: 'assistant', content: null, tool_calls: [{ id: 'c1', type: 'function', function: CALL }] },
      { role: 'tool', tool_call_id: 'c1', content: 'dry' },
    ],
    { choices: [{ index: 0, message: { role: 'assistant', content: ANSWER, refusal: null } }] },
  ],
  [
    'OpenAI responses',
    {
      instructions: SYSTEM,
      input: [
        { role: 'user', content: [{ type: 'input_text', text: ASK }] },
        { type: 'function_call', call_id: 'c1', ...CALL },
        { type: 'function_call_output', call_id: 'c1', output: 'dry' },
      ],
    },
    {
      instructions: SYSTEM,
      text: { format: { type: 'text' } },
      output: [{ type: 'message', role: 'assistant', content: [{ type: 'output_text', text: ANSWER }] }],
    },
  ],
  [
    'Anthropic',
    {
      system: [{ type: 'text', text: SYSTEM }],
      messages: [
        { role: 'user', content: ASK },
        { role: 'assistant', content: [{ type: 'tool_use', id: 'c1', name: 'weather', input: CITY }] },
        { role: 'user', content: [{ type: 'tool_result', tool_use_id: 'c1', content: 'dry' }] },
      ],
    },
    { type: 'message', role: 'assistant', content: [{ type: 'text', text: ANSWER }] },
  ],
  [
    'Google',
    {
      systemInstruction: { parts: [{ text: SYSTEM }] },
      contents: [
        { parts: [{ text: ASK }] },
        { role: 'model', parts: [{ functionCall: { name: 'weather', args: CITY } }] },
        { role: 'user', parts: [{ functionResponse: { id: 'c1', response: 'dry' } }] },
      ],
    },
    { candidates: [{ content: { role: 'model', parts: [{ text: ANSWER }] }, finishReason: 'STOP' }] },
  ],
  [
    'OpenTelemetry',
    [
      { role: 'system', parts: [{ type: 'text', content: SYSTEM }] },
      { role: 'user', parts: [{ type: 'text', content: ASK }] },
      { role: 'assistant', parts: [{ type: 'tool_call', id: 'c1', name: 'weather', arguments: CITY }] },
      { role: 'tool', parts: [{ type: 'tool_call_response', id: 'c1', response: 'dry' }] },
    ],
    [{ role: 'assistant', parts: [{ type: 'text', content: ANSWER }], finish_reason: 'stop' }],
  ],
  [
    "OpenLLMetry's numbered attributes",
    [
      { role: 'system', content: SYSTEM },
      { role: 'user', content: ASK },
      { role: 'assistant', 'tool_calls.0.name': 'weather', 'tool_calls.0.arguments': CALL.arguments },
      { role: 'tool', tool_call_id: 'c1', content: 'dry' },
    ],
    [{ content: ANSWER, finish_reason: 'stop' }],
  ],
  [
    'OpenInference',
    [
      { 'message.role': 'system', 'message.content': SYSTEM },
      { 'message.role': 'user', 'message.contents.0.message_content.text': ASK },
      {
        'message.role': 'assistant',
        'message.tool_calls.0.tool_call.function.name': 'weather',
        'message.tool_calls.0.tool_call.function.arguments': CALL.arguments,
      },
      { 'message.role': 'tool', 'message.tool_call_id': 'c1', 'message.content': 'dry' },
    ],
    [{ 'message.role': 'assistant', 'message.content': ANSWER }],
  ],
  [
    'the AI SDK',
    {
      system: SYSTEM,
      messages: [
        { role: 'user', content: ASK },
        { role: 'assistant', content: [{ type: 'tool-call', toolCallId: 'c1', toolName: 'weather', input: CITY }] },
        { role: 'tool', content: [{ type: 'tool-result', toolCallId: 'c1', output: 'dry' }] },
      ],
    },
    ANSWER,
  ],
])('the messages of %s read as the same conversation', (_, prompt, answer) => {
  expect(read(prompt, answer)).toEqual([
    ['system', SYSTEM],
    ['user', ASK],
    ['assistant', 'call weather {"city":"Oslo"}'],
    ['tool', 'result c1 "dry"'],
    ['assistant', ANSWER],
  ]);
});

test('reasoning is marked, and unknown content is kept', () => {
  const image = { type: 'blob', content: 'AAAA' };
  const content = [{ type: 'thinking', thinking: 'Hmm.' }, image];
  expect(turnsOf([{ role: 'critic', content }, { odd: 1 }], 'user')).toEqual([
    {
      role: 'critic',
      parts: [
        { type: 'reasoning', text: 'Hmm.' },
        { type: 'other', name: 'blob', value: image },
      ],
    },
    { role: 'user', parts: [{ type: 'other', value: { odd: 1 } }] },
  ]);
});

test.each([[null], [7], [[0.1, 0.2]], [{ path: 'a.txt', content: 'x' }], [{ role: 'admin' }], [{ messages: [] }]])(
  '%j is not a conversation',
  (value) => expect(read(value, value)).toEqual([]),
);

test('any JSON can be read, and no name in it reaches a prototype', () => {
  const names = `role content parts message messages choices type text tool_calls function __proto__ __proto__.polluted
    constructor.prototype.polluted message.role content.0.text`.split(/\s+/);
  const values = ['tool', 'tool_use', 'tool_result', 'text', '{', 1, null];
  const payloads = fc.anything({ key: fc.constantFrom(...names), values: [fc.constantFrom(...values)], maxDepth: 4 });
  fc.assert(
    fc.property(payloads, (payload) => {
      for (const [role] of read(payload, payload)) expect(typeof role).toBe('string');
    }),
    { numRuns: 1000 },
  );
  expect({}).not.toHaveProperty('polluted');
});
